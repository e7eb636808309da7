using System.Collections.Immutable;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats.Patterns;

namespace Beamformer.Dsp.Formats;

/// <summary>A far field as a solver or a range wrote it: HFSS .ffd, CST ASCII or .ffs, FEKO .ffe, NEC-2 output, or CSV.</summary>
public sealed class PatternFile
{
    private static readonly (Func<string, bool> Recognises, Func<string, string, PatternRows> Read)[] Readers =
    [
        (NecOutput.Recognises, NecOutput.Read),
        (FekoFfe.Recognises, FekoFfe.Read),
        (CstFfs.Recognises, CstFfs.Read),
        (HfssFfd.Recognises, HfssFfd.Read),
        (PatternTable.Recognises, PatternTable.Read),
    ];

    private readonly PatternSamples[] _grids = [];

    private PatternFile(PatternRows rows)
    {
        Require.That(rows.Blocks.Count > 0, rows.Source, "it holds no far-field values; export the pattern again.");
        Rows = rows;
        var warnings = new List<string>();
        try
        {
            _grids = [.. rows.Blocks.Select(block => new PatternGridder(block, rows.Source, warnings).ToGrid())];
        }
        catch (InvalidInputException error)
        {
            Unfitness = error;
            warnings.Clear();
        }

        Warnings = [.. rows.Warnings.Concat(warnings).Distinct().Select(warning => $"{rows.Source}: {warning}")];
    }

    /// <summary>What was assumed, or may mislead. Each names the file.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal PatternRows Rows { get; }

    /// <summary>Why it cannot serve as an element pattern, or null if it can.</summary>
    internal InvalidInputException? Unfitness { get; }

    /// <summary>Reads a file, whose format is known by its content. The level is never normalised.</summary>
    /// <param name="stream">The file's content.</param>
    /// <param name="name">For messages.</param>
    /// <exception cref="InvalidInputException">The file is damaged, too large, or holds no complex field.</exception>
    public static PatternFile Read(Stream stream, string name) => Parse(TextInput.Read(stream, name, Limits.MaxSolverFileBytes), name);

    /// <summary>The field on regular grids.</summary>
    /// <exception cref="InvalidInputException">The directions do not make an even grid all the way round.</exception>
    public RadiationPattern ToPattern() =>
        Unfitness is null ? new RadiationPattern(_grids) : throw new InvalidInputException(Unfitness.Place, Unfitness.Problem);

    internal static bool Recognises(string text) => Readers.Any(reader => reader.Recognises(text));

    /// <summary>What no reader knows goes to the table's, whose refusal says what a pattern needs.</summary>
    internal static PatternFile Parse(string text, string name) =>
        new((Readers.FirstOrDefault(reader => reader.Recognises(text)).Read ?? PatternTable.Read)(text, name));
}
