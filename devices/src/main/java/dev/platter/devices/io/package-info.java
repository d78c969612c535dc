/** Real I/O on block devices and image files. Every native call is in this package. */
@NullMarked
package dev.platter.devices.io;

import org.jspecify.annotations.NullMarked;
