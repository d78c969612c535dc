package dev.platter.controller.store;

import java.util.List;

/** Titles as one result. */
public record TitleList(List<TitleInfo> titles) {}
