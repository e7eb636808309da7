using System.Collections.Immutable;
using System.Numerics;
using System.Text.RegularExpressions;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats.Networks;

namespace Beamformer.Dsp.Formats;

/// <summary>What a Touchstone file holds.</summary>
public sealed class TouchstoneFile
{
    internal TouchstoneFile(SParameters parameters, IEnumerable<string> warnings) => (Parameters, Warnings) = (parameters, [.. warnings]);

    /// <summary>The S-parameters, referred to the file's own port impedances.</summary>
    public SParameters Parameters { get; }

    /// <summary>What may make the numbers mean something else than they seem to. Each names the file.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The version and the kind of data, in words.</summary>
    internal string Format { get; init; } = "";

    /// <summary>Each port's reference impedance, at the first frequency.</summary>
    internal Complex[] ReferenceOhms { get; init; } = [];
}

/// <summary>Reads Touchstone files of versions 1 and 2.</summary>
public static partial class Touchstone
{
    /// <summary>Reads S, Y, Z, H or G parameters as S-parameters.</summary>
    /// <param name="stream">The file's content.</param>
    /// <param name="name">For messages. In version 1, its ending (.s4p) gives the number of ports.</param>
    /// <exception cref="InvalidInputException">The file is damaged, too large, or holds mixed-mode data.</exception>
    public static TouchstoneFile Read(Stream stream, string name) => Parse(TextInput.Read(stream, name, Limits.MaxSolverFileBytes), name);

    internal static TouchstoneFile Parse(string text, string name) => new TouchstoneRecords(new TouchstoneText(text, name), name).ToFile();

    internal static bool HasEnding(string name) => Ending().IsMatch(name);

    internal static bool Recognises(string text, string name)
    {
        var lines = new TextLines(text, name);
        while (lines.MoveNext() && lines.Current[0] == '!') { }

        return PortsInName(name) is not null || (lines.Number > 0 && Opening().IsMatch(lines.Current));
    }

    internal static double? PortsInName(string name) =>
        Ending().Match(name).Groups["ports"] is { Success: true } digits && NumberText.TryParse(digits.Value, out var ports) ? ports : null;

    [GeneratedRegex(@"\.([syzhg](?<ports>[0-9]+)p|ts)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Ending();

    [GeneratedRegex(
        @"^(\[version\]|#\s*(([kmg]?hz|[syzhg]|ri|ma|db|r|[0-9.e+-]+)\s+){0,5}([kmg]?hz|ri|ma|db|r\s+[0-9.]+)(\s|!|$))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Opening();
}
