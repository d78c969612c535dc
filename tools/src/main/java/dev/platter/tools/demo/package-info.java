/** A small paced array with generated titles, for trying Platter without disks. */
@NullMarked
package dev.platter.tools.demo;

import org.jspecify.annotations.NullMarked;
