using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>How the channels are told apart. None can be switched off, so all radiate at once, in known patterns of phase.</summary>
public enum CalibrationMethod
{
    /// <summary>Hadamard patterns of 0° and 180°, and a few with quarter turns. Needs a network analyser.</summary>
    Coherent,

    /// <summary>Random quarter turns, six for each element. Needs only a power meter.</summary>
    PowerOnly,

    /// <summary>
    /// The coherent readings, and then Hadamard patterns of each of the chips' heavier bits, to find those that are stuck.
    /// </summary>
    Bits,
}

/// <summary>What is measured at one probe position.</summary>
public sealed record CalibrationSettings
{
    /// <summary>Where the probe stands.</summary>
    public required ProbePosition Probe { get; init; }

    /// <summary>Up to 64, rising. The step must be under 1/(2τ), where τ is the largest difference between the channels' delays.</summary>
    public required IReadOnlyList<double> FrequenciesHz { get; init; }

    /// <summary>The patterns.</summary>
    public CalibrationMethod Method { get; init; }

    /// <summary>The attenuation state of every element, for a receiver or an amplifier that full drive would compress.</summary>
    public int AttenuationCode { get; init; }

    /// <summary>The path that is measured.</summary>
    public SignalPath Path { get; init; }

    /// <summary>The probe's polarisation, for patches and imported patterns.</summary>
    public Polarization Polarization { get; init; }

    /// <summary>Elements that stay at their highest attenuation throughout.</summary>
    public IReadOnlyList<int> Disabled { get; init; } = [];
}

/// <summary>
/// The codes of every reading at one probe position. Stored readings are matched to them by number, so they can never change.
/// </summary>
public sealed class CalibrationPlan
{
    /// <summary>Patterns of 0° and 180° cannot show a wrong sign, nor tell a stuck 180° bit from a dead element. These can.</summary>
    internal const int QuarterPatterns = 16;

    /// <summary>The heaviest bits of each part are tried. Lighter ones drown in the noise, and matter little.</summary>
    internal const int TestedBits = 5;

    private const int MaxFrequencies = 64;
    private const int MaxReadings = 1_000_000;
    private const int MaxPowerOnlyElements = 1000;
    private const int PowerPatternsPerElement = 6;

    // Columns that no element uses measure the noise.
    private const int LeastSpareColumns = 3;

    private readonly Dictionary<(StateTable, double), int[]> _quarters = [];
    private readonly HashSet<int> _disabled;

    /// <summary>Checks the settings against an array and its channels.</summary>
    /// <exception cref="InvalidInputException">They do not suit the array.</exception>
    public CalibrationPlan(BeamSolver solver, CalibrationSettings settings)
    {
        (Array, Settings, _disabled) = (solver.Nominal.Array, settings, [.. settings.Disabled]);
        CheckProbePolarization(Array, settings.Polarization);
        Channels = [.. solver.Nominal.Channels.Select(channel => channel with { Calibration = null })];
        settings.Probe.Validated(Array);
        CheckSweep(solver.Nominal, settings.FrequenciesHz, settings.AttenuationCode);
        Require.That(
            settings.Method != CalibrationMethod.PowerOnly || Array.Count <= MaxPowerOnlyElements,
            "method",
            $"power alone can calibrate up to {MaxPowerOnlyElements} elements; use a network analyser."
        );
        foreach (var frequencyHz in settings.FrequenciesHz)
        {
            foreach (var table in Channels.Select(channel => channel.Phase).Distinct())
            {
                _quarters[(table, frequencyHz)] = Quarters(table, frequencyHz);
            }
        }

        HadamardOrder = (int)BitOperations.RoundUpToPowerOf2((uint)(Array.Count + 1 + LeastSpareColumns));
        PatternCount = settings.Method switch
        {
            CalibrationMethod.PowerOnly => Math.Max(128, PowerPatternsPerElement * Array.Count),
            CalibrationMethod.Coherent => HadamardOrder + QuarterPatterns,
            _ => (HadamardOrder * (1 + (2 * TestedBits))) + QuarterPatterns,
        };
        Require.That(
            (long)PatternCount * settings.FrequenciesHz.Count <= MaxReadings,
            "frequenciesHz",
            $"this makes over {MaxReadings} readings; use fewer."
        );
    }

    /// <summary>What is measured.</summary>
    public CalibrationSettings Settings { get; }

    /// <summary>The number of readings, at all the frequencies together.</summary>
    public int Count => PatternCount * Settings.FrequenciesHz.Count;

    internal AntennaArray Array { get; }

    internal ImmutableArray<Channel> Channels { get; }

    internal int HadamardOrder { get; }

    internal int PatternCount { get; }

    /// <summary>The frequency of a reading.</summary>
    public double FrequencyHzOf(int reading) => Settings.FrequenciesHz[reading / PatternCount];

    /// <summary>The codes to latch for a reading.</summary>
    public ChannelCodes[] CodesOf(int reading) => [.. Enumerable.Range(0, Array.Count).Select(element => CodesOf(reading, element))];

    /// <summary>A probe's axes stay with the room, and x and y would have it turned anew at each placing.</summary>
    internal static void CheckProbePolarization(AntennaArray array, Polarization polarization)
    {
        Require.That(PolarizationChoice.Spherical.Contains(polarization), "polarization", "for the probe, use theta, phi, rhcp or lhcp.");
        array.Patch?.RequireRadiates(polarization);
    }

    internal static void CheckSweep(BeamSolver solver, IReadOnlyList<double> frequenciesHz, int attenuationCode)
    {
        Require.That(frequenciesHz.Count is >= 1 and <= MaxFrequencies, "frequenciesHz", $"give 1 to {MaxFrequencies}.");
        Require.That(
            frequenciesHz.Zip(frequenciesHz.Skip(1)).All(pair => pair.First < pair.Second),
            "frequenciesHz",
            "give each once, rising."
        );
        Require.InRange(attenuationCode, 0, Math.Max(0, solver.Channels.Min(channel => channel.Attenuation.Count) - 2), "attenuationCode");
        Require.That(
            solver.Channels.All(channel => channel.Phase.Count >= 4),
            "",
            "calibration needs phase shifters of at least two bits."
        );
        foreach (var frequencyHz in frequenciesHz)
        {
            CommandValidation.CheckFrequency(frequencyHz, solver.Array, "frequenciesHz");
        }
    }

    internal bool IsDriven(int element) => !_disabled.Contains(element);

    /// <summary>The bit that a block of the Bits method toggles, or −1 if the part has too few.</summary>
    internal (bool IsPhase, int Bit) BitOf(int block, int element) =>
        (
            block < TestedBits,
            BitOperations.Log2((uint)(block < TestedBits ? Channels[element].Phase : Channels[element].Attenuation).Count)
                - 1
                - (block % TestedBits)
        );

    internal ChannelCodes CodesOf(int reading, int element)
    {
        if (!IsDriven(element))
        {
            return Channels[element].SafeCodes;
        }

        var (pattern, quarters) = (reading % PatternCount, _quarters[(Channels[element].Phase, FrequencyHzOf(reading))]);
        if (Settings.Method == CalibrationMethod.PowerOnly || (pattern >= HadamardOrder && pattern < HadamardOrder + QuarterPatterns))
        {
            // Each position gets patterns of its own, so that together they tell more.
            var salt = (int)Math.Round(Settings.Probe.ThetaDeg) + (181 * (int)Math.Round(Settings.Probe.PhiDeg % 360));
            return new ChannelCodes(quarters[Hash(salt, pattern, element) & 3], Settings.AttenuationCode);
        }

        // Without a random sign for each element, the first row would be a full beam that might compress the receiver.
        var (block, row) = pattern < HadamardOrder ? (-1, pattern) : Math.DivRem(pattern - HadamardOrder - QuarterPatterns, HadamardOrder);
        var isToggled = int.IsOddInteger(BitOperations.PopCount((uint)(row & (element + 1))) + Hash(0, -1, element));
        if (block < 0)
        {
            return new ChannelCodes(quarters[isToggled ? 2 : 0], Settings.AttenuationCode);
        }

        var (isPhase, bit) = BitOf(block, element);
        var toggle = isToggled && bit >= 0 ? 1 << bit : 0;
        return isPhase ? new ChannelCodes(toggle, Settings.AttenuationCode) : new ChannelCodes(0, Settings.AttenuationCode ^ toggle);
    }

    internal Complex DriveOf(int reading, int element) => Channels[element].Response(CodesOf(reading, element), FrequencyHzOf(reading));

    /// <summary>
    /// The states nearest to 0°, a quarter, a half and the other quarter. Their order does not depend on the sign that is configured.
    /// </summary>
    internal static int[] Quarters(StateTable table, double frequencyHz)
    {
        int Nearest(double turns) =>
            Enumerable
                .Range(0, table.Count)
                .MinBy(state =>
                    Math.Round(
                        Math.Abs(
                            Math.IEEERemainder(
                                (table.Response(state, frequencyHz) / table.Response(0, frequencyHz)).Phase - (turns * Math.Tau),
                                Math.Tau
                            )
                        ),
                        9
                    )
                );

        return [0, Math.Min(Nearest(0.25), Nearest(0.75)), Nearest(0.5), Math.Max(Nearest(0.25), Nearest(0.75))];
    }

    internal static int Hash(int salt, int pattern, int element)
    {
        var bits = unchecked(
            ((ulong)salt * 0x9E3779B97F4A7C15) + ((ulong)pattern * 0xD1B54A32D192ED03) + ((ulong)element * 0x8CB92BA72F3D8DD7)
        );
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return (int)(bits >> 40);
    }
}
