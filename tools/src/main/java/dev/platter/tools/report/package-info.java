/** Results laid out for people: tables for the terminal, and pages for the browser. */
@NullMarked
package dev.platter.tools.report;

import org.jspecify.annotations.NullMarked;
