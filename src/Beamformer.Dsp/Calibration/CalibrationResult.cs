using System.Text.Json.Serialization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>What can be wrong with an element.</summary>
public enum FindingKind
{
    /// <summary>It radiates under a third of the usual field.</summary>
    Dead,

    /// <summary>One bit of one of its parts does nothing.</summary>
    StuckBit,

    /// <summary>Its phase moves the other way from what is configured.</summary>
    WrongSign,

    /// <summary>No probe position saw it well enough.</summary>
    PoorlySeen,

    /// <summary>Its cable goes to another's antenna.</summary>
    Swapped,
}

/// <summary>A fault, or a gap in the measurement.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Elements">Whom it concerns.</param>
/// <param name="Message">The same in words, with the cure.</param>
/// <param name="Part">For a stuck bit: "phase" or "attenuation".</param>
/// <param name="Bit">For a stuck bit: its place in the state number, from 0.</param>
public sealed record Finding(FindingKind Kind, IReadOnlyList<int> Elements, string Message, string? Part = null, int? Bit = null);

/// <summary>
/// One channel's error, relative to the array's mean, at each frequency. An element that could not be measured has zeros.
/// </summary>
/// <param name="Element">Its number.</param>
/// <param name="GainDb">Its gain.</param>
/// <param name="PhaseDeg">Its phase, unwrapped along the frequencies.</param>
/// <param name="UncertaintyDb">The gain's standard deviation, at the worst frequency.</param>
/// <param name="UncertaintyDeg">The phase's.</param>
public sealed record ElementCalibration(
    int Element,
    IReadOnlyList<double> GainDb,
    IReadOnlyList<double> PhaseDeg,
    double UncertaintyDb,
    double UncertaintyDeg
);

/// <summary>A solved calibration.</summary>
/// <param name="FrequenciesHz">Rising.</param>
/// <param name="Elements">One for each element, in order.</param>
/// <param name="Findings">Faults and gaps.</param>
/// <param name="Warnings">Doubts about the measurement as a whole.</param>
public sealed record CalibrationResult(
    IReadOnlyList<double> FrequenciesHz,
    IReadOnlyList<ElementCalibration> Elements,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<string> Warnings
)
{
    // Making up for more than this would turn all the other elements down with it.
    private const double MostCorrectedLossDb = 10;

    /// <summary>How well it predicted readings that it had not used. An imported table does not say.</summary>
    public Accuracy? Accuracy { get; init; }

    /// <summary>The antennas' patterns, coupling and cables. Null where the configured ones fit the readings.</summary>
    [JsonInclude]
    internal LearntArray? Learnt { get; init; }

    /// <summary>The chips' states, after a survey.</summary>
    [JsonInclude]
    internal IReadOnlyList<LearntChips>? Chips { get; init; }

    /// <summary>Where a survey looked.</summary>
    [JsonInclude]
    internal Coverage? Coverage { get; init; }

    /// <summary>The elements that were disabled throughout.</summary>
    [JsonInclude]
    internal IReadOnlyList<int>? Undriven { get; init; }

    /// <summary>The elements that get no weight: the dead, those whose gain a stuck 180° bit hides, and those that were not driven.</summary>
    internal IEnumerable<int> Silent =>
        Findings
            .Where(finding => finding.Kind is FindingKind.Dead or FindingKind.StuckBit)
            .SelectMany(finding => finding.Elements.Where(element => finding.Kind == FindingKind.Dead || IsUnmeasured(element)))
            .Concat(Undriven ?? []);

    /// <summary>A solver that uses all that has been learnt, in the place of any calibration that the given one has.</summary>
    /// <exception cref="InvalidInputException">It is of another array, or damaged.</exception>
    public BeamSolver ApplyTo(BeamSolver solver)
    {
        var nominal = solver.Nominal;
        Require.That(Elements.Count == nominal.Array.Count, "elements", $"the calibration does not have {nominal.Array.Count} of them.");
        var channels = nominal.Channels.Zip(ToChannels(), (channel, calibration) => channel with { Calibration = calibration }).ToArray();
        foreach (var chips in Chips ?? [])
        {
            chips.ApplyTo(channels, [.. FrequenciesHz]);
        }

        var array = nominal.Array.WithLearnt(Learnt?.ToResponse(nominal.Array, FrequenciesHz), Silent);
        return new BeamSolver(array, channels)
        {
            Nominal = nominal,
            Accuracy = Accuracy,
            Coverage = Coverage?.Validated(),
        };
    }

    /// <summary>
    /// One for each element, to set as <see cref="Quantization.Channel.Calibration"/>. These are the gains alone, and
    /// <see cref="ApplyTo"/> gives the rest too.
    /// </summary>
    public Quantization.ChannelCalibration[] ToChannels() =>
        [
            .. Elements.Select(element =>
            {
                Require.That(
                    element.GainDb.Count == FrequenciesHz.Count && element.PhaseDeg.Count == FrequenciesHz.Count,
                    $"elements[{element.Element}]",
                    "give a value for each frequency."
                );
                return new Quantization.ChannelCalibration(
                    FrequenciesHz.Select(
                        (hz, index) => (hz, Math.Max(element.GainDb[index], -MostCorrectedLossDb), element.PhaseDeg[index])
                    )
                )
                {
                    IsSilent = Silent.Contains(element.Element),
                    IsDead = Findings.Any(finding => finding.Kind == FindingKind.Dead && finding.Elements.Contains(element.Element)),
                    Uncertainty = double.Hypot(element.UncertaintyDb * Math.Log(10) / 20, double.DegreesToRadians(element.UncertaintyDeg)),
                };
            }),
        ];

    private bool IsUnmeasured(int element) =>
        Elements.ElementAtOrDefault(element) is { UncertaintyDeg: 0 } entry && entry.GainDb.All(db => db == 0);
}
