using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Figures;

/// <summary>The far field of an array driven with plain Y_3^2, held against that of a continuous sphere.</summary>
internal sealed class RadiatedMode
{
    // The wavelength is one metre here, so the array's radius is a/λ.
    private const double FrequencyHz = 299_792_458;

    public RadiatedMode(AntennaArray array)
    {
        Beam mode = new()
        {
            Kind = BeamKind.PhaseMode,
            L = 3,
            M = 2,
        };
        Grid = new BeamSolver(array)
            .Solve(
                new()
                {
                    FrequencyHz = FrequencyHz,
                    Beams = [mode],
                    Compensation = Compensation.None,
                }
            )
            .IdealField()
            .Sample(90);
        var strength = array.Element.ModeStrengths(array.BetaA(FrequencyHz), 3)[3];
        double error = 0,
            power = 0,
            peak = 0,
            idealPeak = 0;
        for (var row = 0; row < Grid.Rows; row++)
        {
            var area = double.SinPi(row * Grid.StepDeg / 180);
            for (var column = 0; column < Grid.Columns; column++)
            {
                var ideal = strength * SphericalHarmonics.Y(3, 2, Grid.DirectionAt(row, column));
                error += area * Math.Pow(Complex.Abs(Grid[row, column] - ideal), 2);
                power += area * Math.Pow(ideal.Magnitude, 2);
                (peak, idealPeak) = (Math.Max(peak, Grid[row, column].Magnitude), Math.Max(idealPeak, ideal.Magnitude));
            }
        }

        (ErrorDb, Amplitude) = (10 * Math.Log10(error / power), strength.Magnitude * peak / idealPeak);
    }

    public PatternGrid Grid { get; }

    /// <summary>The power of D − b_l·Y over the sphere, relative to that of b_l·Y.</summary>
    public double ErrorDb { get; }

    /// <summary>The peak of |D| over the peak of |Y|, which is |b_l| for a continuous sphere.</summary>
    public double Amplitude { get; }
}
