/** The commands that list, choose, write and try strategies. */
@NullMarked
package dev.platter.tools.cli.strategy;

import org.jspecify.annotations.NullMarked;
