/** The commands that run a daemon. */
@NullMarked
package dev.platter.tools.cli.serve;

import org.jspecify.annotations.NullMarked;
