/** The SQLite index of an array: its disks, titles, block maps and free slots. */
@NullMarked
package dev.platter.controller.catalog;

import org.jspecify.annotations.NullMarked;
