/** What commands share: the terminal, options, and opening an array. */
@NullMarked
package dev.platter.tools.cli.common;

import org.jspecify.annotations.NullMarked;
