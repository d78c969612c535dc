/** The strategies of Alemany and Thathachar, "Random striping for news on demand servers" (1997). */
@NullMarked
package dev.platter.strategies.news;

import org.jspecify.annotations.NullMarked;
