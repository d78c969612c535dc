/** The daemon's HTTP routes, its metrics and its dashboard. */
@NullMarked
package dev.platter.frontends.http;

import org.jspecify.annotations.NullMarked;
