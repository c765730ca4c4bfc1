using System.CommandLine;
using System.CommandLine.Parsing;

namespace PyFlink.Tool;

/// <summary>Says what is wrong with a command line.</summary>
internal static class Misuse
{
    /// <summary>For a command line that the parser has refused.</summary>
    public static Diagnostic Of(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens is [var unmatched, ..])
        {
            var misspelled = ArgumentWords(parsed).Find(LooksLikeOption);
            return NotUnderstood(misspelled ?? unmatched, parsed);
        }

        var error = parsed.Errors[0];
        var cause = error.SymbolResult switch
        {
            OptionResult { Tokens: [], IdentifierToken: { } option } =>
                $"{option.Value} needs a value.",
            ArgumentResult { Tokens: [], Parent: CommandResult command } missing =>
                $"{command.Command.Name} needs a {missing.Argument.Name}.",
            _ => error.Message,
        };
        return Problems.InvalidCommandLine.At(null, cause, SeeHelp(parsed));
    }

    public static Diagnostic NotUnderstood(string word, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        IEnumerable<Symbol> known = [.. command.Subcommands, .. command.Options];
        var near = Spelling.Nearest(word, known.Select(symbol => symbol.Name));
        var hint = near is [var best, ..] ? $"Did you mean '{best}'? " : "";
        if (near is [] && PassesWordsOn(command))
        {
            hint = "The script's own arguments go after '--'. ";
        }

        var cause = $"'{word}' is not understood here.";
        return Problems.InvalidCommandLine.At(null, cause, hint + SeeHelp(parsed));
    }

    /// <summary>The words that the parser took for the command's arguments.</summary>
    public static List<string> ArgumentWords(ParseResult parsed) =>
        parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .ToList();

    /// <summary>The parser takes a misspelled option for an argument.</summary>
    public static bool LooksLikeOption(string word) => word.StartsWith('-');

    public static bool PassesWordsOn(Command command) => command.Arguments.Count > 1;

    private static string SeeHelp(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var name = command is RootCommand ? "" : $" {command.Name}";
        return $"See 'dotnet flink{name} --help'.";
    }
}
