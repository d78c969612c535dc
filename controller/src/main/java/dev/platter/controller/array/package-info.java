/** An open array, put together from its catalog, its disks and its commit thread; and its health. */
@NullMarked
package dev.platter.controller.array;

import org.jspecify.annotations.NullMarked;
