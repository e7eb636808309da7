using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>
/// The codes of every reading of a survey. Stored readings are matched to them by number, so they can never change. Each placing has a
/// block for each frequency: Hadamard patterns of 0° and 180°, the first two again to show drift, and then random codes.
/// </summary>
public sealed class SurveyPlan
{
    internal const int Repeats = 2;
    internal const int MinPlacings = 4;
    internal const int MaxPlacings = 256;
    internal const int MaxReadings = 1_000_000;

    // Columns that no element uses measure the noise.
    private const int LeastSpareColumns = 3;

    private readonly Dictionary<(StateTable, double), int> _halfTurns = [];
    private readonly HashSet<int> _disabled;

    /// <summary>Checks the settings against an array and its channels.</summary>
    /// <exception cref="InvalidInputException">They do not suit the array.</exception>
    public SurveyPlan(BeamSolver solver, SurveySettings settings)
    {
        Array = solver.Nominal.Array;
        Channels = [.. solver.Nominal.Channels.Select(channel => channel with { Calibration = null })];
        Settings = settings;
        _disabled = [.. settings.Disabled];
        Patterns = PatternsFor(Array);
        Check(solver.Nominal, settings);
        Require.InRange(settings.Placings.Count, MinPlacings, MaxPlacings, "placings");
        Require.InRange(settings.ChipReadings, 0, MaxReadings, "chipReadings");
        Require.That(
            (long)BlockReadings * settings.FrequenciesHz.Count * settings.Placings.Count <= MaxReadings,
            "budget",
            $"this makes over {MaxReadings} readings; use fewer."
        );
        foreach (var placing in settings.Placings)
        {
            new ProbePosition(placing.ThetaDeg, placing.PhiDeg).Validated(Array);
            Require.Finite(placing.TurnDeg, "placings");
        }

        foreach (var table in Channels.Select(channel => channel.Phase).Distinct())
        {
            foreach (var frequencyHz in settings.FrequenciesHz)
            {
                _halfTurns[(table, frequencyHz)] = CalibrationPlan.Quarters(table, frequencyHz)[2];
            }
        }
    }

    /// <summary>What is measured.</summary>
    public SurveySettings Settings { get; }

    /// <summary>The readings at each placing, at all the frequencies together.</summary>
    public int PlacingReadings => BlockReadings * Settings.FrequenciesHz.Count;

    /// <summary>The number of readings.</summary>
    public int Count => PlacingReadings * Settings.Placings.Count;

    /// <summary>The median null that it should give on an array with typical errors, in an ordinary chamber. It is a rule of thumb.</summary>
    public double ForecastNullDb => SurveyDesign.ForecastNullDb(this);

    internal AntennaArray Array { get; }

    internal ImmutableArray<Channel> Channels { get; }

    internal Hadamard Patterns { get; }

    internal int FirstChipReading => Patterns.Order + Repeats;

    internal int BlockReadings => FirstChipReading + Settings.ChipReadings;

    /// <summary>Fills in the settings' placings and chip readings.</summary>
    /// <exception cref="InvalidInputException">The settings do not suit the array, or the limits leave too little.</exception>
    public static SurveyPlan Design(BeamSolver solver, SurveySettings settings, SurveyLimits limits)
    {
        Check(solver.Nominal, settings);
        return new SurveyPlan(solver, SurveyDesign.Fill(solver.Nominal.Array, settings, limits));
    }

    /// <summary>The number of a reading's placing.</summary>
    public int PlacingOf(int reading) => reading / PlacingReadings;

    /// <summary>The frequency of a reading.</summary>
    public double FrequencyHzOf(int reading) => Settings.FrequenciesHz[reading % PlacingReadings / BlockReadings];

    /// <summary>The codes to latch for a reading.</summary>
    public ChannelCodes[] CodesOf(int reading) => [.. Enumerable.Range(0, Array.Count).Select(element => CodesOf(reading, element))];

    internal static Hadamard PatternsFor(AntennaArray array) => new(array.Count + 1 + LeastSpareColumns);

    internal bool IsDriven(int element) => !_disabled.Contains(element);

    /// <summary>An element's two states in the Hadamard patterns.</summary>
    internal (ChannelCodes Zero, ChannelCodes Half) StatesOf(int element, double frequencyHz) =>
        (new(0, Settings.AttenuationCode), new(_halfTurns[(Channels[element].Phase, frequencyHz)], Settings.AttenuationCode));

    /// <summary>Without a random sign for each element, the first row would be a full beam that might compress the receiver.</summary>
    internal static bool IsInverted(int placing, int element) => int.IsOddInteger(CalibrationPlan.Hash(placing, -1, element));

    internal ChannelCodes CodesOf(int reading, int element)
    {
        var channel = Channels[element];
        if (!IsDriven(element))
        {
            return channel.SafeCodes;
        }

        var (placing, pattern) = (PlacingOf(reading), reading % BlockReadings);
        if (pattern < FirstChipReading)
        {
            var (zero, half) = StatesOf(element, FrequencyHzOf(reading));
            return Patterns.IsNegative(pattern % Patterns.Order, element + 1) ^ IsInverted(placing, element) ? half : zero;
        }

        // Mostly light losses, since those states carry a beam, and heavy ones show little.
        var range = channel.Attenuation.Count - Settings.AttenuationCode;
        var share = (CalibrationPlan.Hash(placing + MaxPlacings, pattern, element) & 0xFFF) / 4096.0;
        var loss = Settings.AttenuationCode + (int)(range * share * share);
        return new ChannelCodes(CalibrationPlan.Hash(placing, pattern, element) % channel.Phase.Count, loss);
    }

    internal Complex DriveOf(ChannelCodes codes, int element, double frequencyHz) => Channels[element].Response(codes, frequencyHz);

    private static void Check(BeamSolver solver, SurveySettings settings)
    {
        Require.InRange(settings.DistanceM, 1.2 * solver.Array.RadiusM, 1e6, "distanceM");
        Require.That(
            solver.Array.Count <= Limits.MaxQuickFitElements,
            "",
            $"a survey takes up to {Limits.MaxQuickFitElements} elements; use calibrate measure."
        );
        foreach (var placing in settings.Placings)
        {
            CalibrationPlan.CheckProbePolarization(solver.Array, placing.Polarization);
        }

        CalibrationPlan.CheckSweep(solver, settings.FrequenciesHz, settings.AttenuationCode);
    }
}
