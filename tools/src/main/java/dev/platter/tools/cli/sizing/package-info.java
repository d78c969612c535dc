/** The commands that size a server without running one. */
@NullMarked
package dev.platter.tools.cli.sizing;

import org.jspecify.annotations.NullMarked;
