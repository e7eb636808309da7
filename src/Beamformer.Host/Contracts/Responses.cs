using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Operations;
using Beamformer.Host.Storage;
using Beamformer.Host.Views;

namespace Beamformer.Host.Contracts;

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
    IReadOnlyList<PositionResponse> Positions,
    IReadOnlyList<OrientationResponse>? Orientations = null,
    bool HasAttenuators = true,
    IReadOnlyList<ZoneView>? KeepOut = null
)
{
    public static ArrayResponse Of(ArraySetup setup) =>
        new(
            setup.Name,
            setup.File.Band,
            setup.Array.Count,
            setup.Array.RadiusM,
            setup.File.Array.Element,
            setup.Array.IsPolarised,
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
            [.. setup.Array.PositionsM.Select((position, element) => new PositionResponse(element, position.X, position.Y, position.Z))],
            OrientationResponse.AllOf(setup.Array.Layout),
            setup.Solver.HasAttenuators,
            setup.Array.KeepOut.IsEmpty ? null : [.. setup.Array.KeepOut.Select(zone => ZoneView.Of(zone, setup.Array.Mounting))]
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
    string? Cause = null,
    double? LatencyUs = null,
    double? MaxUpdateRateHz = null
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
            link.Fault,
            link.Latency is { } latency ? Math.Round(latency.TotalMicroseconds) : null,
            link.Up && link.FrameTime > TimeSpan.Zero ? Math.Round(1 / link.FrameTime.TotalSeconds, 1) : null
        );
}

internal sealed record StatusResponse(
    string State,
    long Sequence,
    bool Simulated,
    IReadOnlyList<LinkResponse> Links,
    IReadOnlyList<string> Warnings,
    string? Path = null,
    string? LastFault = null,
    string? CommandedBy = null,
    DateTimeOffset? CommandedAt = null,
    UpdateTiming? Timing = null,
    FittingStatus? Fitting = null,
    CalibrationSummary? Calibration = null,
    IReadOnlyList<StateNotice>? StateNotices = null,
    CalibrationSummary? TransmitCalibration = null,
    CalibrationSummary? ReceiveCalibration = null,
    IReadOnlyList<string>? KeepOut = null,
    bool CalibrationAllowedInZones = false,
    IReadOnlyList<BlankedBeam>? Blanked = null
)
{
    public static StatusResponse Of(ArrayStatus status)
    {
        var snapshot = status.Snapshot;
        var hardware = snapshot.Hardware;
        return new StatusResponse(
            snapshot.State,
            hardware.Sequence,
            hardware.Links.All(link => link.Simulated),
            [.. hardware.Links.Select(LinkResponse.Of)],
            status.Warnings,
            hardware.Path is { } path ? JsonFormat.NameOf(path) : null,
            hardware.LastFault,
            snapshot.Commanded?.Source,
            snapshot.Commanded?.At,
            status.Timing,
            status.Fitting,
            snapshot.Setup.Calibration,
            status.StateNotices.Count == 0 ? null : status.StateNotices,
            snapshot.Setup.CalibrationOn(SignalPath.Transmit),
            snapshot.Setup.CalibrationOn(SignalPath.Receive),
            snapshot.Setup.Array.KeepOut.IsEmpty ? null : [.. snapshot.Setup.Array.KeepOut.Select(zone => zone.Name)],
            status.IsCalibrationAllowedInZones,
            snapshot.BlankedBeams is { Count: > 0 } blanked ? blanked : null
        );
    }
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

internal sealed record JournalResponse(IReadOnlyList<JournalEntry> Entries);

internal sealed record CalibrationResponse(CalibrationFile Calibration, IReadOnlyList<string> Warnings);

internal sealed record PositionsResponse(IReadOnlyList<ProbePosition> Positions);

internal sealed record InstrumentsResponse(string Analyser, string PowerMeter, string Positioner);

/// <summary>Where this array's state is stored, and any doubts about it.</summary>
internal sealed record StateResponse(string Folder, IReadOnlyList<StateNotice> Notices, string? Id = null);
