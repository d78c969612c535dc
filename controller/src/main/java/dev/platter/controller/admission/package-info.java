/** Who gets a stream: the disks' time and the memory that have been promised, and whether more would fit. */
@NullMarked
package dev.platter.controller.admission;

import org.jspecify.annotations.NullMarked;
