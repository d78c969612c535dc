package dev.platter.strategies.exact;

import dev.platter.api.Plan;

/** The best plan that a search has, and whether the search ruled out a better one. */
record Outcome(Plan plan, boolean proved) {}
