/** One reader of a title: its buffer, and the clock that says when a block is late. */
@NullMarked
package dev.platter.controller.streams;

import org.jspecify.annotations.NullMarked;
