package dev.platter.tools.cli.common;

import picocli.CommandLine.Option;

/** The option of every command whose result a program may want. */
public final class JsonOption {
    @Option(names = "--json", description = "Print the result as JSON.")
    public boolean wanted;
}
