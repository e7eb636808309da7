using System.Globalization;
using Beamformer.Dsp.Quantization;
using CsCheck;

namespace Beamformer.Dsp.Tests;

/// <summary>The arrays, generators and assertions that the tests share.</summary>
internal static class Fixtures
{
    /// <summary>The wavelength is one metre here, so a radius in metres is a/λ.</summary>
    public const double OneMetreHz = 299_792_458;

    /// <summary>92 elements, for 1.7 to 2.2 GHz.</summary>
    public static AntennaArray LabArray { get; } = new(3, 0.15);

    /// <summary>1442 elements at βa = 2π: dense enough to stand for a continuous sphere.</summary>
    public static AntennaArray DenseArray { get; } = new(12, 1);

    /// <summary>Often at a pole or a hair from it, where φ means nothing.</summary>
    public static Gen<double> AnyThetaDeg { get; } = Gen.Frequency((3, Uniform(0, 180)), (1, Gen.OneOfConst(0, 1e-7, 90, 180 - 1e-7, 180)));

    public static Gen<Direction> AnyDirection { get; } = Gen.Select(AnyThetaDeg, Uniform(0, 360), Direction.FromAngles);

    public static Gen<Rotation> AnyRotation { get; } = Gen.Select(AnyThetaDeg, Uniform(-360, 360), Uniform(-360, 360), Rotation.FromAngles);

    public static Gen<Complex> AnyComplex { get; } = Gen.Select(Uniform(-1, 1), Uniform(-1, 1), (re, im) => new Complex(re, im));

    /// <summary>CsCheck's own doubles favour round and tiny values.</summary>
    public static Gen<double> Uniform(double min, double max) => Gen.Int[0, 1_000_003].Select(i => double.Lerp(min, max, i / 1_000_003.0));

    public static BeamCommand Command(double frequencyHz, params Beam[] beams) => new() { FrequencyHz = frequencyHz, Beams = beams };

    public static Beam Pencil(int? order, double thetaDeg = 60, double phiDeg = 30) =>
        new()
        {
            Order = order,
            ThetaDeg = thetaDeg,
            PhiDeg = phiDeg,
        };

    public static Beam Mode(int l, int m) =>
        new()
        {
            Kind = BeamKind.PhaseMode,
            L = l,
            M = m,
        };

    public static Beam MaxGain(double thetaDeg, double phiDeg) =>
        new()
        {
            Kind = BeamKind.MaxGain,
            ThetaDeg = thetaDeg,
            PhiDeg = phiDeg,
        };

    public static BeamSolution Solve(this AntennaArray array, BeamCommand command) => new BeamSolver(array).Solve(command);

    public static BeamSolution Solve(this AntennaArray array, double frequencyHz, params Beam[] beams) =>
        array.Solve(Command(frequencyHz, beams));

    public static ElementPattern ElementNamed(string name) =>
        name switch
        {
            "isotropic" => ElementPattern.Isotropic,
            "raisedCosine" => ElementPattern.RaisedCosine,
            _ => ElementPattern.CosinePower(double.Parse(name["cos^".Length..], CultureInfo.InvariantCulture)),
        };

    public static Channel IdealChannel(int phaseStates, int sign = -1) =>
        new(StateTable.PhaseSteps(phaseStates, sign * 360.0 / phaseStates), StateTable.LossSteps(128, 0.25));

    public static double Db(double amplitude) => 20 * Math.Log10(amplitude);

    /// <summary>The rows of a table that was computed with SciPy, independently of the product.</summary>
    public static double[][] ExpectedRows(string name) =>
        [
            .. File.ReadLines(Repository.PathOf($"tests/Beamformer.Dsp.Tests/Expected/{name}.csv"))
                .Skip(1)
                .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];

    public static void AssertNear(Complex expected, Complex actual, double tolerance) =>
        Assert.True((expected - actual).Magnitude <= tolerance, $"Expected {expected} within {tolerance}, but found {actual}.");

    public static void AssertNear(Direction expected, Direction actual, double toleranceDeg) =>
        Assert.InRange(expected.AngleToDeg(actual), 0, toleranceDeg);

    public static void AssertRefused(string place, string words, Func<object> action)
    {
        var error = Assert.Throws<InvalidInputException>(action);
        Assert.Equal(place, error.Place);
        Assert.Contains(words, error.Problem, StringComparison.Ordinal);
    }
}
