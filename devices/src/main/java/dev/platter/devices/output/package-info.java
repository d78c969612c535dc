/** Writing a file whole or not at all. */
@NullMarked
package dev.platter.devices.output;

import org.jspecify.annotations.NullMarked;
