using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Nulling;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration;

/// <summary>What a change of codes should do at the probe and to the beam, and how far to trust that. The beam's peak is 1.</summary>
internal sealed class NullTunerModel
{
    // An element's field errs by a share of itself and a share of the strongest, and a chip's step by a share of the drive.
    private const double PatternError = 0.15;
    private const double FloorError = 0.05;
    private const double TypicalStepError = 0.03;

    // What a change in a null and in the beam counts for, beside the same change at the probe.
    private const double NullWeight = 0.5;
    private const double AimWeight = 0.05;

    // A condition that is this like the probe's own cannot be held while the probe's field moves.
    private const double MaxLikeness = 0.9;

    private readonly BeamSolver _solver;
    private readonly double _frequencyHz;
    private readonly double _stepError;

    public NullTunerModel(
        BeamSolver solver,
        BeamSolution beam,
        ProbePosition probe,
        Direction peak,
        Direction[] aims,
        CancellationToken cancellation
    )
    {
        _solver = solver;
        _frequencyHz = beam.Command.FrequencyHz;
        _stepError = solver.Accuracy?.ChipError ?? TypicalStepError;
        Quantizer = solver.QuantizerAt(_frequencyHz, cancellation);
        StartCodes = [.. beam.Codes];
        StartDrives = DrivesOf(StartCodes);
        Movable = [.. solver.Array.LiveElements.Where(element => StartDrives[element] != 0)];

        var polarization = beam.Command.Polarization ?? default;
        var far = new ArrayResponse(solver.Array, _frequencyHz, polarization);
        var perPeak = 1 / far.At(peak).Co.Apply(StartDrives).Magnitude;
        Probe = Scaled(probe.Response(solver.Array, _frequencyHz, polarization), perPeak);
        StrongestPower = Movable.Max(element => Probe[element].Power());
        Require.That(StrongestPower > 0, nameof(probe), "no element radiates towards it; move the probe.");

        var towardsProbe = far.At(probe.Direction).Co;
        var nulls = NullSamples
            .For(solver.Array, beam.Command, cancellation)
            .Where(sample => Likeness(sample.Response, towardsProbe) < MaxLikeness)
            .GroupBy(sample => sample.Null, AtCarrier)
            .SelectMany(rows => rows.Select(row => Scaled(row, NullWeight * perPeak / Math.Sqrt(rows.Count()))));
        Held = [.. aims.Select(aim => Scaled(far.At(aim).Co, AimWeight * perPeak)), .. nulls];
    }

    public Quantizer Quantizer { get; }

    public ChannelCodes[] StartCodes { get; }

    public Complex[] StartDrives { get; }

    /// <summary>The elements that are neither disabled nor dead.</summary>
    public int[] Movable { get; }

    /// <summary>What the probe gets from each element at full drive.</summary>
    public Complex[] Probe { get; }

    public double StrongestPower { get; }

    /// <summary>Rows like <see cref="Probe"/>, already weighted, whose fields should stay as they began.</summary>
    public Complex[][] Held { get; }

    public Channel ChannelOf(int element) => _solver.Channels[element];

    public Complex DriveOf(int element, ChannelCodes codes) => ChannelOf(element).Response(codes, _frequencyHz);

    public Complex[] DrivesOf(ChannelCodes[] codes) => _solver.DrivesOf(codes, _frequencyHz);

    /// <summary>The variance of what the probe will really see of one element's move.</summary>
    public double Doubt(int element, Complex from, Complex to)
    {
        if (from == to)
        {
            return 0;
        }

        var power = Probe[element].Power();
        var floorPower = FloorError * FloorError * StrongestPower;
        var ofPattern = ((PatternError * PatternError * power) + floorPower) * (to - from).Power();
        var ofStep = _stepError * _stepError * (power + floorPower) * Math.Max(from.Power(), to.Power());
        return ofPattern + ofStep;
    }

    public double Doubt(Complex[] from, Complex[] to) => Movable.Sum(element => Doubt(element, from[element], to[element]));

    private static Complex[] Scaled(Complex[] row, double factor) => Array.ConvertAll(row, value => factor * value);

    private static double Likeness(Complex[] a, Complex[] b) =>
        a.Apply(Array.ConvertAll(b, Complex.Conjugate)).Magnitude / (NullProjection.Norm(a) * NullProjection.Norm(b));

    /// <summary>A row for the drives at the carrier. Small moves leave each channel's slope with frequency as it is.</summary>
    private Complex[] AtCarrier(NullSample sample)
    {
        var drives = _solver.DrivesOf(StartCodes, sample.FrequencyHz);
        return
        [
            .. sample.Response.Select((value, element) => StartDrives[element] == 0 ? 0 : value * drives[element] / StartDrives[element]),
        ];
    }
}
