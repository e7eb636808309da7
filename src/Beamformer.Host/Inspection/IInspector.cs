using Beamformer.Dsp;
using Beamformer.Hardware.Configuration;

namespace Beamformer.Host.Inspection;

/// <summary>Knows one kind of file by its content, and says what it holds.</summary>
internal interface IInspector
{
    /// <summary>The kind in words, such as "a Touchstone file".</summary>
    string Kind { get; }

    bool Recognises(InspectedFile file);

    Findings Inspect(InspectedFile file);
}

/// <summary>A file, and the radius that the user gave for it.</summary>
internal sealed record InspectedFile(string Path, double? RadiusM)
{
    /// <summary>Read when first asked for, so that an inspector of binary files can go first and never ask.</summary>
    public string Text => field ??= UserFiles.ReadText(Path, Limits.MaxSolverFileBytes);
}

/// <summary>What was understood. In <paramref name="Rows"/>, NaN is an empty cell.</summary>
internal sealed record Findings(
    (string Label, string? Value)[] Fields,
    IEnumerable<string> Warnings,
    string CsvHeader,
    IEnumerable<double[]> Rows,
    Func<byte[]> Png
);
