/** The commands that make, show and tend an array. */
@NullMarked
package dev.platter.tools.cli.array;

import org.jspecify.annotations.NullMarked;
