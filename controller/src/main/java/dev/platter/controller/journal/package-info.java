/** Each disk's own record of all titles and of its fragments, from which the catalog can be rebuilt. */
@NullMarked
package dev.platter.controller.journal;

import org.jspecify.annotations.NullMarked;
