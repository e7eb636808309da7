using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Patterns;

/// <summary>A far field on a regular grid. Rows run from θ = 0° to 180°, and columns from φ = 0° to one step short of 360°.</summary>
public sealed class PatternGrid
{
    private readonly Complex[][] _field;
    private readonly double _fullDriveWeight;
    private readonly double _meanPower;

    internal PatternGrid(int thetaSteps, Complex[][] field, double fullDriveWeight, double meanPower)
    {
        (Rows, Columns, StepDeg) = (thetaSteps + 1, 2 * thetaSteps, 180.0 / thetaSteps);
        (_field, _fullDriveWeight, _meanPower) = (field, fullDriveWeight, meanPower);
    }

    /// <summary>The number of θ values.</summary>
    public int Rows { get; }

    /// <summary>The number of φ values.</summary>
    public int Columns { get; }

    /// <summary>The step in both angles.</summary>
    public double StepDeg { get; }

    /// <summary>D at a grid point.</summary>
    public Complex this[int row, int column] => _fullDriveWeight * _field[row][column];

    /// <summary>The direction of a grid point.</summary>
    public Direction DirectionAt(int row, int column) => Direction.FromAngles(row * StepDeg, column * StepDeg);

    /// <summary>The directivity at a grid point.</summary>
    public double DirectivityDbi(int row, int column) => Units.PowerToDb(_field[row][column].Power() / _meanPower);

    /// <summary>|D|² on the scale of full drive, row by row.</summary>
    internal double[] Powers => field ??= PowersOf(_field);

    private static double[] PowersOf(Complex[][] rows)
    {
        var (powers, cell) = (new double[rows.Length * rows[0].Length], 0);
        foreach (var row in rows)
        {
            foreach (var value in row)
            {
                powers[cell++] = value.Power();
            }
        }

        return powers;
    }
}
