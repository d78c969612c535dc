/** The store that talks to a daemon. */
@NullMarked
package dev.platter.frontends.remote;

import org.jspecify.annotations.NullMarked;
