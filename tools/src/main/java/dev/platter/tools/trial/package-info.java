/** Tries strategies on disks that hold other data, by reading an imaginary array that is laid over them. */
@NullMarked
package dev.platter.tools.trial;

import org.jspecify.annotations.NullMarked;
