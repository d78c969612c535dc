/** The one way to read users' text files, however they were saved. */
@NullMarked
package dev.platter.devices.text;

import org.jspecify.annotations.NullMarked;
