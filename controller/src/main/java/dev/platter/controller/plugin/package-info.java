/** Finds strategies in plugin JARs, each in a class loader of its own. */
@NullMarked
package dev.platter.controller.plugin;

import org.jspecify.annotations.NullMarked;
