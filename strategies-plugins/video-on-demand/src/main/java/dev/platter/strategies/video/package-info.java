/** The strategies of Wolf, Yu and Shachnai, "Disk load balancing for video-on-demand systems", and one that builds on them. */
@NullMarked
package dev.platter.strategies.video;

import org.jspecify.annotations.NullMarked;
