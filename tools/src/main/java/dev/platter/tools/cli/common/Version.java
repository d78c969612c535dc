package dev.platter.tools.cli.common;

import picocli.CommandLine;

/** This build's version and commit. */
public final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
        return new String[] {"Platter " + Version.class.getPackage().getImplementationVersion()};
    }
}
