/** The one interface to a disk, real or modelled, and the clocks that time it. */
@NullMarked
package dev.platter.devices;

import org.jspecify.annotations.NullMarked;
