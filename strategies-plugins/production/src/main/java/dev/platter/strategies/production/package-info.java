/** Our renderings of the rules that production systems follow, as baselines. */
@NullMarked
package dev.platter.strategies.production;

import org.jspecify.annotations.NullMarked;
