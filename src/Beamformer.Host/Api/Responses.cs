using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;

namespace Beamformer.Host.Api;

internal sealed record PositionResponse(int Element, double X, double Y, double Z);

internal sealed record LimitsResponse(int MaxOrder, int MaxBeams, int MaxNulls, int MaxCoefficients, int MaxBodyBytes);

internal sealed record BankResponse(string Link, int Select, IReadOnlyList<string> Parts, IReadOnlyList<int> Elements);

internal sealed record ArrayResponse(
    string Name,
    FrequencyBand Band,
    int ElementCount,
    double RadiusM,
    ElementSection Element,
    bool Polarized,
    Mounting Mounting,
    IReadOnlyList<int> Disabled,
    LimitsResponse Limits,
    IReadOnlyList<BankResponse> Banks,
    IReadOnlyList<PositionResponse> Positions
)
{
    public static ArrayResponse Of(ArraySetup setup) =>
        new(
            setup.Name,
            setup.File.Band,
            setup.Array.Count,
            setup.Array.RadiusM,
            setup.File.Array.Element,
            setup.Array.Imported is not null,
            setup.Array.Mounting,
            setup.Array.Disabled,
            new LimitsResponse(
                Dsp.Limits.MaxDegree,
                Dsp.Limits.MaxBeams,
                Dsp.Limits.MaxNulls,
                Dsp.Limits.MaxCoefficients,
                Dsp.Limits.MaxJsonBytes
            ),
            [
                .. setup.Wiring.Links.SelectMany(link =>
                    link.Banks.Select(bank => new BankResponse(
                        link.Name,
                        bank.Layout.Select,
                        [.. bank.Layout.Parts.Select(part => part.Name)],
                        bank.Layout.Elements
                    ))
                ),
            ],
            [.. setup.Array.PositionsM.Select((position, element) => new PositionResponse(element, position.X, position.Y, position.Z))]
        );
}

internal sealed record TemperatureResponse(int Select, int Chip, int Code, double TemperatureC);

internal sealed record LinkResponse(
    string Name,
    bool Up,
    string Kind,
    bool Simulated,
    int Faults,
    long Retries,
    IReadOnlyList<TemperatureResponse> Temperatures,
    string? Cause = null
)
{
    public static LinkResponse Of(LinkStatus link) =>
        new(
            link.Name,
            link.Up,
            link.Kind,
            link.Simulated,
            link.Faults,
            link.Retries,
            [.. link.Temperatures.Select(chip => new TemperatureResponse(chip.Select, chip.Chip, chip.Code, chip.TemperatureC))],
            link.Fault
        );
}

internal sealed record StatusResponse(
    string State,
    long Sequence,
    bool Simulated,
    IReadOnlyList<LinkResponse> Links,
    IReadOnlyList<string> Warnings,
    string? LastFault = null,
    string? CommandedBy = null,
    DateTimeOffset? CommandedAt = null,
    UpdateTiming? Timing = null,
    FittingStatus? Fitting = null,
    CalibrationSummary? Calibration = null
)
{
    public static StatusResponse Of(ArrayController controller) =>
        Of(controller.Snapshot, controller.Setup) with
        {
            Fitting = controller.Live.Fitting,
            Calibration = controller.Setup.Calibration,
        };

    private static StatusResponse Of(ArraySnapshot snapshot, ArraySetup setup) =>
        new(
            snapshot.State,
            snapshot.Hardware.Sequence,
            snapshot.Hardware.Links.All(link => link.Simulated),
            [.. snapshot.Hardware.Links.Select(LinkResponse.Of)],
            [
                .. setup.Warnings,
                .. setup.CalibrationWarnings,
                .. snapshot.Commanded?.Solution is { } beam ? setup.CalibrationWarningsFor(beam.Command) : [],
                .. snapshot.Warnings,
            ],
            snapshot.Hardware.LastFault,
            snapshot.Commanded?.Source,
            snapshot.Commanded?.At,
            snapshot.Timing
        );
}

/// <summary>The answer to a command that has been latched.</summary>
internal sealed record LatchedResponse(long Sequence, string State, IReadOnlyList<string> Warnings)
{
    public static LatchedResponse Of(ArraySnapshot snapshot, IReadOnlyList<string> warnings) =>
        new(snapshot.Hardware.Sequence, snapshot.State, warnings);
}

/// <summary>A code is left out where the simulator is asked about a chip behind a real link.</summary>
internal sealed record ElementResponse(int Element, int? PhaseCode = null, int? AttenuationCode = null);

internal sealed record ElementsResponse(IReadOnlyList<ElementResponse> Elements)
{
    public static ElementsResponse Of(IEnumerable<ChannelCodes> codes) =>
        new([.. codes.Select((pair, element) => new ElementResponse(element, Known(pair.PhaseCode), Known(pair.AttenuationCode)))]);

    private static int? Known(int code) => code < 0 ? null : code;
}

internal sealed record HealthResponse(string State);
