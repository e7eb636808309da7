using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Synthesis;

/// <summary>A random field in one direction.</summary>
/// <param name="Power">Its mean power, relative to the beam's peak.</param>
/// <param name="Roughness">The mean square of its slope along one axis over that power, per square radian.</param>
internal readonly record struct ErrorField(double Power, double Roughness);

/// <summary>
/// How high the highest sidelobe comes once a random field is added. Each patch of the sphere passes a level with the odds of a Rice
/// distribution's tail, and the area that passes, over the area of one lobe's top, is the number of lobes that do.
/// </summary>
internal sealed class SidelobeOdds
{
    private const int Rings = 6;
    private const int Headings = 3;
    private const int Bins = 16;
    private const int GridStride = 2;
    private const int Bisections = 14;

    // The mean curvature of a sidelobe over its height, in units of (βa)². Fitted to arrays with random errors.
    private const double LobeCurvature = 0.15;

    // The solid angle in each ring about the peak, by the model's level there. The rings have equal areas.
    private readonly double[,] _areasSr = new double[Rings, Bins];
    private readonly double[] _errors;
    private readonly double[] _roughnesses;
    private readonly double _curvature;
    private readonly double _sidelobe;
    private readonly double _errorAtHighest;

    /// <summary>The model's highest sidelobe is an amplitude, relative to the peak.</summary>
    public SidelobeOdds(FarField field, Direction peak, double sidelobe, Func<Direction, ErrorField> errorAt)
    {
        _sidelobe = sidelobe;
        ErrorField[] rings = [.. Enumerable.Range(0, Rings).Select(ring => ErrorOfRing(ring, peak, errorAt))];
        _errors = Array.ConvertAll(rings, ring => Math.Max(1e-12, Math.Sqrt(ring.Power)));
        _roughnesses = Array.ConvertAll(rings, ring => ring.Roughness);
        _curvature = LobeCurvature * Math.Pow(field.Array.BetaA(field.FrequencyHz), 2);
        _errorAtHighest = _errors[MeasureAreas(field, peak)];
    }

    /// <summary>The level under which this share of arrays stays.</summary>
    public double LevelDb(double share)
    {
        // However little of the sphere is near the top, the highest lobe itself moves with the error.
        var low = Rice.Quantile(share, _sidelobe, _errorAtHighest);
        var high = _sidelobe + (6 * _errors.Max());
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Math.Exp(-LobesAbove(middle)) < share ? (middle, high) : (low, middle);
        }

        return Math.Min(0, Units.FlooredDb(high));
    }

    /// <summary>Errors are strongest round the beam, where the strongly driven elements face.</summary>
    private static ErrorField ErrorOfRing(int ring, Direction peak, Func<Direction, ErrorField> errorAt)
    {
        var awayDeg = double.RadiansToDegrees(Math.Acos(1 - (((2.0 * ring) + 1) / Rings)));
        var directions = Enumerable.Range(0, Headings).Select(index => peak.Moved(awayDeg, 360.0 * index / Headings));
        ErrorField[] errors = [.. directions.Select(errorAt)];
        return new ErrorField(errors.Average(error => error.Power), errors.Average(error => error.Roughness));
    }

    /// <summary>Gives the ring that has the most area near the highest sidelobe's level.</summary>
    private int MeasureAreas(FarField field, Direction peak)
    {
        var grid = field.Sample(field.ResolvingSteps);
        var powers = grid.Powers;
        var sidelobePower = field.PowerAt(peak) * _sidelobe * _sidelobe;
        var pointSr = Math.Pow(double.DegreesToRadians(GridStride * grid.StepDeg), 2);
        var towardsPeak = new double[grid.Columns];
        for (var column = 0; column < grid.Columns; column += GridStride)
        {
            towardsPeak[column] = Direction.FromAngles(90, column * grid.StepDeg).Unit.Dot(peak.Unit);
        }

        for (var row = 1; row < grid.Rows; row += GridStride)
        {
            var (sine, cosine) = Units.SinCosDeg(row * grid.StepDeg);
            for (var column = 0; column < grid.Columns; column += GridStride)
            {
                var level = Math.Sqrt(powers[(row * grid.Columns) + column] / sidelobePower);
                if (level < 1)
                {
                    var alignment = (sine * towardsPeak[column]) + (cosine * peak.Unit.Z);
                    var ring = Math.Clamp((int)(Rings * (1 - alignment) / 2), 0, Rings - 1);
                    _areasSr[ring, (int)(Bins * level)] += pointSr * sine;
                }
            }
        }

        return Enumerable.Range(0, Rings).MaxBy(ring => _areasSr[ring, Bins - 1]);
    }

    private double LobesAbove(double level)
    {
        var lobes = 0.0;
        for (var ring = 0; ring < Rings; ring++)
        {
            for (var bin = 0; bin < Bins; bin++)
            {
                var model = (bin + 0.5) / Bins * _sidelobe;
                var margin = (level - model) / _errors[ring];

                // A lobe's top is the smaller, the higher the error must reach and the more the model's own lobe curves.
                var ofError = _roughnesses[ring] * (1 + (2 * margin * margin));
                var ofModel = 2 * _curvature * Math.Max(0, margin) * model / _errors[ring];
                lobes += _areasSr[ring, bin] * (ofError + ofModel) / Math.Tau * Rice.Tail(level, model, _errors[ring]);
            }
        }

        return lobes;
    }
}
