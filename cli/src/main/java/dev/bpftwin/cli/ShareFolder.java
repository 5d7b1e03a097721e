package dev.bpftwin.cli;

import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the distribution's {@code share} folder. The build runs it with the folder and the version. */
final class ShareFolder {
    private ShareFolder() {}

    public static void main(String[] args) {
        Path share = Path.of(args[0]);
        CommandLine commands = Main.commandLine();
        TextFiles.write(share.resolve("bash-completion/completions/bpftwin"), AutoComplete.bash("bpftwin", commands));
        TextFiles.write(share.resolve("man/man1/bpftwin.1"), ManPage.of(commands.getCommandSpec(), args[1]));
    }
}
