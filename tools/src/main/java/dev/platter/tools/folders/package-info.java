/** Moves whole folders into and out of a store. */
@NullMarked
package dev.platter.tools.folders;

import org.jspecify.annotations.NullMarked;
