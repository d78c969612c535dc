/** The commands that store, read, list and remove titles. */
@NullMarked
package dev.platter.tools.cli.titles;

import org.jspecify.annotations.NullMarked;
