using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Zones;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The weights and codes that carry out one command.</summary>
public sealed class BeamSolution
{
    private readonly BeamSolver _solver;
    private readonly Lazy<ImmutableArray<Complex>> _weights;
    private readonly Lazy<double> _fullDriveWeight;
    private readonly Lazy<ZoneCost?> _zoneCost;

    // Steering needs only the codes, so the double-precision weights wait until someone asks.
    internal BeamSolution(BeamSolver solver, BeamCommand command, Func<Complex[]> weights, double leastFullDriveWeight)
    {
        (_solver, Command) = (solver, command);
        _weights = new Lazy<ImmutableArray<Complex>>(() => [.. weights()]);
        _fullDriveWeight = new Lazy<double>(() => Math.Max(leastFullDriveWeight, solver.LargestDrive(Weights, command.FrequencyHz)));
        _zoneCost = new Lazy<ZoneCost?>(CostOfZones);
    }

    private BeamSolution(BeamSolution original)
    {
        _solver = original._solver;
        _weights = original._weights;
        _fullDriveWeight = original._fullDriveWeight;
        _zoneCost = original._zoneCost;
        Command = original.Command;
        Asked = original.Asked;
        Beams = original.Beams;
        Aims = original.Aims;
        Codes = original.Codes;
        Warnings = original.Warnings;
    }

    /// <summary>The command as it was given, but for a polarisation that it left to the array, which is filled in.</summary>
    public BeamCommand Command { get; }

    /// <summary>The command with nothing filled in, which is the one to edit.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    internal BeamCommand Asked
    {
        get => field ?? Command;
        init;
    }

    /// <summary>The command's beams, with their orders filled in. Without attenuators, aimed beams have become phaseOnly ones.</summary>
    public ImmutableArray<Beam> Beams { get; internal init; }

    /// <summary>Where the pencil, maxGain and phaseOnly beams point, in the array's frame.</summary>
    public ImmutableArray<Direction> Aims { get; internal init; }

    /// <summary>The w_i, before scaling and quantising.</summary>
    public ImmutableArray<Complex> Weights => _weights.Value;

    /// <summary>The |w_i| that a channel's 0 dB stands for.</summary>
    public double FullDriveWeight => _fullDriveWeight.Value;

    /// <summary>The state of each channel that comes nearest to its weight.</summary>
    public ImmutableArray<ChannelCodes> Codes { get; internal init; }

    /// <summary>Reasons why the beam may not be the one that was wanted.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>The codes that the command would have had with no keep-out zones, if those changed them.</summary>
    internal ChannelCodes[]? CodesWithoutZones { get; init; }

    /// <summary>The far field of the unquantised weights.</summary>
    public FarField IdealField() => new(_solver.Array, Command.FrequencyHz, Weights, FullDriveWeight, Command.Polarization ?? default);

    /// <summary>The far field that the codes give, on the scale of the weights.</summary>
    public FarField Field() => FieldAt(Command.FrequencyHz);

    /// <summary>The far field at another frequency, with the codes left as they are.</summary>
    public FarField FieldAt(double frequencyHz) => FieldOf(_solver.DrivesOf(Codes, frequencyHz), frequencyHz);

    /// <summary>The far field of the channel gains that a simulator or a measurement reports, on the scale of the weights.</summary>
    public FarField FieldOf(IEnumerable<Complex> drives, double frequencyHz) =>
        new(_solver.Array, frequencyHz, drives.Select(drive => FullDriveWeight * drive), FullDriveWeight, Command.Polarization ?? default);

    /// <summary>
    /// Each null's worst level over its sector and band, in both polarisations together, relative to the field towards
    /// <paramref name="peak"/>. These are the model's depths: on a real array, the error of its calibration sets them.
    /// </summary>
    /// <param name="peak">The beam's peak.</param>
    /// <param name="fieldAt">The field at a frequency. By default, that of the codes.</param>
    public double[] NullDepthsDb(Direction peak, Func<double, FarField>? fieldAt = null) =>
        [
            .. (Command.Nulls ?? []).Select(wanted =>
            {
                // Not the samples that the null was made on, so that what lies between those shows.
                var (directions, frequencies) = Nulling.NullSamples.Extent(_solver.Array, Command.FrequencyHz, wanted, stepRad: 0.47);
                return Units.FlooredDb(
                    frequencies
                        .Select(fieldAt ?? FieldAt)
                        .Max(field =>
                            Math.Sqrt(
                                directions.Max(direction => field.At(direction).Power() + field.CrossPolarAt(direction).Power())
                                    / field.At(peak).Power()
                            )
                        )
                );
            }),
        ];

    /// <summary>
    /// The mean level that the calibration's uncertainty alone leaves in each null, relative to the field towards <paramref name="peak"/>.
    /// Empty if no channel states one.
    /// </summary>
    public double[] NullFloorsDb(Direction peak)
    {
        var (frequencyHz, drives) = (Command.FrequencyHz, _solver.DrivesOf(Codes, Command.FrequencyHz));
        Complex[] Response(Direction direction) => _solver.Array.Response(direction, frequencyHz, Command.Polarization ?? default);

        return !_solver.Channels.Any(channel => channel.Calibration?.Uncertainty > 0)
            ? []
            :
            [
                .. (Command.Nulls ?? []).Select(wanted =>
                    Units.FlooredDb(
                        Math.Sqrt(
                            Response(Aim.Of(wanted).ToDirection(_solver.Array.Mounting))
                                .Select(
                                    (value, element) =>
                                        (value * drives[element] * (_solver.Channels[element].Calibration?.Uncertainty ?? 0)).Power()
                                )
                                .Sum()
                        ) / Response(peak).Apply(drives).Magnitude
                    )
                ),
            ];
    }

    /// <summary>What the codes radiate into each keep-out zone that binds the command's path.</summary>
    public ZoneLevel[] ZoneLevels() =>
        _solver.GateOf(Command.Path).Levels(Codes.AsSpan(), ZoneGate.BandOf(Command, Command.FrequencyHz), Aims, CancellationToken.None);

    /// <summary>What holding the keep-out zones has cost, towards the beam that loses most. Null if it needed no change.</summary>
    public ZoneCost? ZoneCost() => _zoneCost.Value;

    /// <summary>What the nulls and sidelobes will be on the real array, relative to the field towards <paramref name="peak"/>.</summary>
    public Expectation Expected(Direction peak) => new(this, _solver, peak);

    /// <summary>
    /// The wave that comes back out of each feed over the wave that the codes send in. Empty if the array has no S-matrix.
    /// </summary>
    public Complex[] ActiveReflections()
    {
        var (matrix, drives) = (_solver.Array.Coupling?.At(Command.FrequencyHz), _solver.DrivesOf(Codes, Command.FrequencyHz));
        return matrix is null
            ? []
            :
            [
                .. drives.Select(
                    (drive, row) => drives.Select((other, column) => matrix[row, column] * other).Aggregate(Complex.Add) / drive
                ),
            ];
    }

    /// <summary>The same solution with other codes. The weights and their scale stay.</summary>
    internal BeamSolution WithCodes(ImmutableArray<ChannelCodes> codes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, Codes.Length, nameof(codes));
        return new BeamSolution(this) { Codes = codes };
    }

    internal BeamSolution WithWarnings(IEnumerable<string> more) => new(this) { Warnings = [.. Warnings, .. more] };

    private ZoneCost? CostOfZones() =>
        CodesWithoutZones is null
            ? null
            : Zones.ZoneCost.Between(FieldOf(_solver.DrivesOf(CodesWithoutZones, Command.FrequencyHz), Command.FrequencyHz), Field(), Aims);
}
