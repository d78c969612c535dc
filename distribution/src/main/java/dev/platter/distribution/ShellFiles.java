package dev.platter.distribution;

import dev.platter.tools.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes the shell completion and the man pages. */
public final class ShellFiles {
    private ShellFiles() {}

    /** The argument is the package's {@code share} folder. */
    public static void main(String[] arguments) throws IOException {
        CommandLine platter = Main.allCommands();
        Path completions = Files.createDirectories(Path.of(arguments[0], "bash-completion/completions"));
        Files.writeString(completions.resolve("platter"), AutoComplete.bash("platter", platter));
        writePages(platter.getCommandSpec(), Files.createDirectories(Path.of(arguments[0], "man/man1")));
    }

    private static void writePages(CommandSpec command, Path folder) throws IOException {
        Files.writeString(folder.resolve(command.qualifiedName("-") + ".1"), new ManPage(command).toRoff());
        for (CommandLine subcommand : command.subcommands().values()) {
            writePages(subcommand.getCommandSpec(), folder);
        }
    }
}
