/** Names and their attributes. A name points to content. */
@NullMarked
package dev.platter.controller.namespace;

import org.jspecify.annotations.NullMarked;
