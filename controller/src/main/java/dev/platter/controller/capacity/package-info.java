/** How much load disks can carry. The daemon's admission and the sizing of a server share this calculation. */
@NullMarked
package dev.platter.controller.capacity;

import org.jspecify.annotations.NullMarked;
