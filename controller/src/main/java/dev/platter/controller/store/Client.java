package dev.platter.controller.store;

import dev.platter.devices.io.SendTimes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Who asks for a stream.
 *
 * @param agent its program; with the address, this tells a seek from a new viewer
 * @param socket how its connection has fared so far, if that is known
 */
public record Client(String address, String agent, Supplier<Optional<SendTimes>> socket) {}
