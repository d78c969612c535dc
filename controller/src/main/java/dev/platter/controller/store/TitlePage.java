package dev.platter.controller.store;

import java.util.List;
import java.util.Optional;

/**
 * One page of a listing.
 *
 * @param prefix as the names spell it
 * @param folders each with the prefix and its slash
 * @param next where the next page starts, if there may be one. A search can give a page with nothing else
 */
public record TitlePage(String prefix, List<TitleInfo> titles, List<String> folders, Optional<String> next) {}
