using System.Numerics;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Calibration;

/// <summary>
/// Finds codes that change the probe's field by a wanted amount. A move costs what it misses, what it does to the held fields, and the
/// doubt about it. So a large move is spread over the array, and a small one is left to a few weak elements, whose steps err little.
/// </summary>
internal sealed class NullTunerMove
{
    private const int SpreadRounds = 3;
    private const int MaxGradientSteps = 30;
    private const int MaxPicks = 40;

    // The price of changing a drive at all, which keeps the sidelobes where they are.
    private const double Stiffness = 0.002;

    private static readonly int[] Steps = [0, 1, -1, 2, -2, 4, -4, 8, -8];

    private readonly NullTunerModel _model;
    private readonly ChannelCodes[] _from;
    private readonly Complex[] _fromDrives;
    private readonly double[] _distrust;
    private readonly Complex[][] _rows;
    private readonly Complex[] _targets;
    private readonly double[] _columnPowers;

    /// <summary><paramref name="distrust"/> multiplies the doubt about each element.</summary>
    public NullTunerMove(NullTunerModel model, ChannelCodes[] from, Complex change, double[] distrust)
    {
        _model = model;
        _from = from;
        _fromDrives = model.DrivesOf(from);
        _distrust = distrust;
        _rows = [model.Probe, .. model.Held];
        _targets = [model.Probe.Apply(_fromDrives) + change, .. model.Held.Select(row => HeldTarget(row, change.Magnitude))];
        _columnPowers = [.. from.Select((_, element) => _rows.Sum(row => row[element].Power()))];
    }

    private double DrivePrice => Stiffness * _model.StrongestPower;

    /// <summary>The codes that it began with, if no move is worth its cost.</summary>
    public ChannelCodes[] Best() => new[] { Picked(_from), Picked(Spread()) }.MinBy(Cost)!;

    private static double PowerOf(Complex[] values) => values.Sum(value => value.Power());

    /// <summary>Back towards the field that it began with, but by no more than the move, or the repair would outweigh the probe.</summary>
    private Complex HeldTarget(Complex[] row, double size)
    {
        var present = row.Apply(_fromDrives);
        var back = row.Apply(_model.StartDrives) - present;
        var most = 0.5 * size / Math.Sqrt(_model.Held.Length);
        return present + (back.Magnitude > most ? back * most / back.Magnitude : back);
    }

    private Complex[] Misses(Complex[] drives) => [.. _rows.Select((row, index) => row.Apply(drives) - _targets[index])];

    private double Price(int element, Complex drive) =>
        (_distrust[element] * _model.Doubt(element, _fromDrives[element], drive)) + (DrivePrice * (drive - _fromDrives[element]).Power());

    private double Cost(ChannelCodes[] codes)
    {
        var drives = _model.DrivesOf(codes);
        return PowerOf(Misses(drives)) + _model.Movable.Sum(element => Price(element, drives[element]));
    }

    /// <summary>Half the gradient of the misses' power, for each movable element's drive.</summary>
    private Complex[] Slopes(Complex[] misses)
    {
        var slopes = new Complex[_from.Length];
        foreach (var (index, row) in _rows.Index())
        {
            foreach (var element in _model.Movable)
            {
                slopes[element] += Complex.Conjugate(row[element]) * misses[index];
            }
        }

        return slopes;
    }

    /// <summary>The least change of all the drives, rounded. Later rounds make up for the channels that had no more to give.</summary>
    private ChannelCodes[] Spread()
    {
        ChannelCodes[] codes = [.. _from];
        for (var round = 0; round < SpreadRounds; round++)
        {
            var drives = _model.DrivesOf(codes);
            var changes = LeastChanges(Misses(drives));

            // The nearest state of a delay line may be a whole period away, so those move only by picks.
            foreach (var element in _model.Movable.Where(element => _model.ChannelOf(element).Phase.DelayPerStateS == 0))
            {
                codes[element] = _model.Quantizer.Nearest(element, drives[element] + changes[element]);
            }
        }

        return codes;
    }

    /// <summary>Ridge least squares, by conjugate gradients.</summary>
    private Complex[] LeastChanges(Complex[] misses)
    {
        var changes = new Complex[_from.Length];
        var rest = Array.ConvertAll(Slopes(misses), Complex.Negate);
        Complex[] heading = [.. rest];
        var enoughPower = 1e-8 * PowerOf(rest);
        for (var step = 0; step < MaxGradientSteps && PowerOf(rest) > enoughPower; step++)
        {
            var restPower = PowerOf(rest);
            var fields = Array.ConvertAll(_rows, row => row.Apply(heading));
            var slopes = Slopes(fields);
            var length = restPower / (PowerOf(fields) + (DrivePrice * PowerOf(heading)));
            foreach (var element in _model.Movable)
            {
                changes[element] += length * heading[element];
                rest[element] -= length * (slopes[element] + (DrivePrice * heading[element]));
            }

            var carried = PowerOf(rest) / restPower;
            foreach (var element in _model.Movable)
            {
                heading[element] = rest[element] + (carried * heading[element]);
            }
        }

        return changes;
    }

    /// <summary>Keeps taking the one nearby state that lowers the cost most.</summary>
    private ChannelCodes[] Picked(ChannelCodes[] start)
    {
        ChannelCodes[] codes = [.. start];
        var drives = _model.DrivesOf(codes);
        var options = _model.Movable.SelectMany(element => OptionsOf(element, start[element])).ToArray();
        for (var pick = 0; pick < MaxPicks; pick++)
        {
            var misses = Misses(drives);
            var slopes = Slopes(misses);
            var prices = drives.Select((drive, element) => Price(element, drive)).ToArray();
            double Saving(Option option)
            {
                var change = option.Drive - drives[option.Element];
                var added =
                    (2 * (Complex.Conjugate(slopes[option.Element]) * change).Real) + (_columnPowers[option.Element] * change.Power());
                return prices[option.Element] - option.Price - added;
            }

            var best = options.MaxBy(Saving);
            if (Saving(best) <= 0.01 * PowerOf(misses))
            {
                break;
            }

            codes[best.Element] = best.Codes;
            drives[best.Element] = best.Drive;
        }

        return codes;
    }

    private IEnumerable<Option> OptionsOf(int element, ChannelCodes around)
    {
        var phaseStates = _model.ChannelOf(element).Phase.Count;
        return from phaseSteps in Steps
            where 2 * Math.Abs(phaseSteps) <= phaseStates
            from lossSteps in Steps
            let codes = _model.Quantizer.Neighbour(element, around, phaseSteps, lossSteps)
            let drive = _model.DriveOf(element, codes)
            select new Option(element, codes, drive, Price(element, drive));
    }

    private readonly record struct Option(int Element, ChannelCodes Codes, Complex Drive, double Price);
}
