/** The command line: one class a command, which parses, calls the modules below, and prints. */
@NullMarked
package dev.platter.tools.cli;

import org.jspecify.annotations.NullMarked;
