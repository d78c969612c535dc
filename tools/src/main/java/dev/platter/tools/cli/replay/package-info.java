/** The commands that read traces, and compare strategies on them. */
@NullMarked
package dev.platter.tools.cli.replay;

import org.jspecify.annotations.NullMarked;
