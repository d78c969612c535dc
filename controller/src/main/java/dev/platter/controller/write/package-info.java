/** Getting fragments onto disks: placing and writing new content, and moving what is there. */
@NullMarked
package dev.platter.controller.write;

import org.jspecify.annotations.NullMarked;
