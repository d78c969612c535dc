/** The one way to read users' files and quantities, and to write them back. */
@NullMarked
package dev.platter.devices.text;

import org.jspecify.annotations.NullMarked;
