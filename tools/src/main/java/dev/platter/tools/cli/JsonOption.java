package dev.platter.tools.cli;

import picocli.CommandLine.Option;

/** The option of every command whose result a program may want. */
final class JsonOption {
    @Option(names = "--json", description = "Print the result as JSON.")
    boolean wanted;
}
