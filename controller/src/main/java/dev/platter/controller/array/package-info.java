/** An array: making it, opening it, and storing and removing titles so that a crash loses nothing. */
@NullMarked
package dev.platter.controller.array;

import org.jspecify.annotations.NullMarked;
