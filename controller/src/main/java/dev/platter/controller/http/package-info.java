/** The daemon's routes: titles, the JSON API, metrics and the dashboard. */
@NullMarked
package dev.platter.controller.http;

import org.jspecify.annotations.NullMarked;
