using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan whose steps are the rows of a table, as <c>beamformer scan FILE</c> takes it.</summary>
internal sealed record ScanTableRequest
{
    /// <summary>The file's bytes, in base64.</summary>
    public required byte[] Table { get; init; }

    /// <summary>What refusals and warnings call the file.</summary>
    public string Name { get; init; } = "table";

    /// <summary>Gives whatever has no column.</summary>
    public required BeamCommand Command { get; init; }

    public double? DwellUs { get; init; }

    /// <summary>How many passes. 0 runs until it is stopped.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>ISO 8601, in UTC unless it has an offset.</summary>
    public string? StartAt { get; init; }

    /// <summary>Loads the steps into the chips or the controllers first.</summary>
    public bool Stored { get; init; }

    /// <summary>Takes a step at each rising edge of the trigger pin, in place of the clock.</summary>
    public bool Trigger { get; init; }

    public WhenBlocked WhenBlocked { get; init; }

    /// <summary>Moves a refusal of the scan that was made of <paramref name="table"/> to its line, or into the command.</summary>
    public static InvalidInputException Traced(InvalidInputException error, ScanTable table) =>
        table.Trace(error.Place) switch
        {
            ({ } line, _) => new InvalidInputException(line, error.Problem),
            (_, { Length: > 0 } inCommand) => new InvalidInputException($"command.{inCommand}", error.Problem),
            _ => error,
        };

    public ScanRequest ToScan(ScanTable table) =>
        table.ToRequest(Command) with
        {
            DwellUs = DwellUs,
            Repeat = Repeat,
            StartAt = StartAt,
            Stored = Stored,
            Trigger = Trigger,
            WhenBlocked = WhenBlocked,
        };
}
