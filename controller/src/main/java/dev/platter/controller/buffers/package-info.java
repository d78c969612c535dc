/** Off-heap memory for blocks, and the cache that keeps some of it. */
@NullMarked
package dev.platter.controller.buffers;

import org.jspecify.annotations.NullMarked;
