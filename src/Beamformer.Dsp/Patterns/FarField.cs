using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Patterns;

/// <summary>The far field of a set of weights: D(u) = (1/N)·Σ w_i·g_i(u)·e^{jβ r_i·u}.</summary>
public sealed class FarField
{
    private const int MaxGridSteps = 1800;

    // The weights after coupling, over the full-drive weight, so that powers cannot underflow whatever the weights' scale.
    private readonly double[] _driveReal = [];
    private readonly double[] _driveImaginary = [];
    private readonly double _fullDriveWeight;
    private readonly Func<Direction, FieldSum> _sum;
    private readonly GridResponses? _kept;
    private readonly bool _hasModeStrengths;
    private readonly Lazy<FieldSpectrum> _spectrum;
    private PatternGrid? _lastGrid;

    /// <summary>The field of these weights on this array.</summary>
    /// <param name="array">The antennas.</param>
    /// <param name="frequencyHz">The frequency.</param>
    /// <param name="weights">One for each element.</param>
    /// <param name="fullDriveWeight">The |w_i| that stands for a channel's 0 dB. It matters only to levels.</param>
    /// <param name="polarization">The component that is reported, for polarised elements.</param>
    public FarField(
        AntennaArray array,
        double frequencyHz,
        IEnumerable<Complex> weights,
        double fullDriveWeight = 1,
        Polarization polarization = Polarization.Theta
    )
    {
        Array = array;
        FrequencyHz = Require.Positive(frequencyHz, nameof(frequencyHz));
        _fullDriveWeight = Require.Positive(fullDriveWeight, nameof(fullDriveWeight));
        var drives = weights.Select(weight => weight / fullDriveWeight).ToArray();
        Require.That(
            drives.Length == array.Count,
            nameof(weights),
            $"there are {drives.Length} for {array.Count} elements; give one for each."
        );
        Require.That(drives.All(Complex.IsFinite), nameof(weights), "one is not a finite number.");
        Polarization = polarization;
        DrivePower = drives.Sum(drive => drive.Power());
        var response = array.ResponseAt(frequencyHz, polarization);
        var excitations = response.Excitations(drives);
        _driveReal = [.. excitations.Select(drive => drive.Real)];
        _driveImaginary = [.. excitations.Select(drive => drive.Imaginary)];
        _sum = array.HasModelElements ? SumOfModelElements : direction => SumOf(array, response, excitations, direction);
        _kept = array.HasModelElements ? null : new GridResponses(array, response, polarization, excitations);
        _hasModeStrengths = array.IsSphere;
        _spectrum = new Lazy<FieldSpectrum>(() => Analyse(CancellationToken.None));
    }

    /// <summary>Any field that varies about as finely with direction as the array's own.</summary>
    internal FarField(AntennaArray array, double frequencyHz, Func<Direction, FieldSum> sum, double fullDriveWeight)
    {
        _fullDriveWeight = fullDriveWeight;
        Array = array;
        FrequencyHz = Require.Positive(frequencyHz, nameof(frequencyHz));
        _sum = sum;
        _spectrum = new Lazy<FieldSpectrum>(() => Analyse(CancellationToken.None));
    }

    /// <summary>The frequency.</summary>
    public double FrequencyHz { get; }

    internal AntennaArray Array { get; }

    /// <summary>The component that <see cref="At"/> gives.</summary>
    internal Polarization Polarization { get; init; }

    /// <summary>The power into all the feeds, where a channel at 0 dB gives 1.</summary>
    internal double DrivePower { get; init; }

    internal int VectorBits { get; init; } = Vectors.Lanes.WidestBits;

    /// <summary>The mean of <see cref="PowerAt"/> over the sphere.</summary>
    internal double MeanPower => _spectrum.Value.MeanPower;

    /// <summary>
    /// Steps in 180° that put four points across the narrowest lobe that the array can radiate, and are never coarser than 2°.
    /// </summary>
    internal int ResolvingSteps =>
        field > 0 ? field : field = Math.Clamp(30 * (int)Math.Ceiling(Array.ExtentBetaA(FrequencyHz) / 7.5), 90, MaxGridSteps);

    /// <summary>D(u), summed element by element.</summary>
    public Complex At(Direction direction) => _fullDriveWeight * Sum(direction).Field;

    /// <summary>The field in the opposite polarisation. It is 0 unless the elements are polarised.</summary>
    public Complex CrossPolarAt(Direction direction) => _fullDriveWeight * Sum(direction).Cross;

    /// <summary>The directivity towards a direction: this polarisation's share of all the power radiated.</summary>
    public double DirectivityDbi(Direction direction) => Units.PowerToDb(PowerAt(direction) / MeanPower);

    /// <summary>The field towards a direction, relative to every element at full drive and in phase there.</summary>
    public double LevelDb(Direction direction)
    {
        var (field, _, fullDrive) = Sum(direction);
        return Units.AmplitudeToDb(field.Magnitude / fullDrive);
    }

    /// <summary>The field over the whole sphere, in steps of 180°/<paramref name="thetaSteps"/>, from 2 to 1800 of them.</summary>
    public PatternGrid Sample(int thetaSteps)
    {
        Require.InRange(thetaSteps, 2, MaxGridSteps, nameof(thetaSteps));
        return _lastGrid is { } last && last.Rows == thetaSteps + 1
            ? last
            : _lastGrid = new PatternGrid(thetaSteps, _spectrum.Value.Synthesise(thetaSteps), _fullDriveWeight, MeanPower);
    }

    /// <summary>Directivity, peak direction, beamwidth, highest sidelobe, level, and what <see cref="AntennaArray.Rf"/> allows.</summary>
    /// <param name="aims">
    /// Where beams were sent. With several, each one's lobe is a main lobe and not a sidelobe. An empty list says that the pattern has no
    /// aim, as a phase mode has none, and then every lobe above half power is a main lobe.
    /// </param>
    public BeamFigures Figures(IEnumerable<Direction>? aims = null)
    {
        Direction[] given = [.. aims ?? []];
        return new LobeAnalysis(this, given, isAimless: aims is not null && given.Length == 0).Figures();
    }

    /// <summary>Works <see cref="MeanPower"/> out afresh, since the kept spectrum would also keep a cancellation.</summary>
    internal double MeanPowerCancellably(CancellationToken cancellation) => Analyse(cancellation).MeanPower;

    /// <summary>|D(u)|² on the scale of full drive.</summary>
    internal double PowerAt(Direction direction) => Sum(direction).Field.Power();

    /// <summary>Both polarisations, on the scale of full drive.</summary>
    internal FieldSum Sum(Direction direction) => _sum(direction);

    private static FieldSum SumOf(AntennaArray array, ArrayResponse response, Complex[] drives, Direction direction)
    {
        var count = drives.Length;
        var buffer = ResponseBuffer.OfThisThread(array);
        response.FillUncoupled(direction, buffer);
        var fullDrive = 0.0;
        foreach (var field in buffer.Co)
        {
            fullDrive += Math.Sqrt(field.Power());
        }

        return new FieldSum(buffer.Co.Apply(drives) / count, buffer.Cross.Apply(drives) / count, fullDrive / count);
    }

    private FieldSum SumOfModelElements(Direction direction)
    {
        var count = Array.Count;
        var scratch = ArrayPool<double>.Shared.Rent(3 * count);
        Span<double> real = scratch.AsSpan(0, count),
            imaginary = scratch.AsSpan(count, count),
            magnitudes = scratch.AsSpan(2 * count, count);
        Array.ModelResponse(direction, FrequencyHz, real, imaginary, magnitudes);
        var field = new Complex(
            TensorPrimitives.Dot<double>(real, _driveReal) - TensorPrimitives.Dot<double>(imaginary, _driveImaginary),
            TensorPrimitives.Dot<double>(real, _driveImaginary) + TensorPrimitives.Dot<double>(imaginary, _driveReal)
        );
        var fullDrive = TensorPrimitives.Sum<double>(magnitudes);
        ArrayPool<double>.Shared.Return(scratch);
        return new FieldSum(field / count, 0, fullDrive / count);
    }

    private FieldSpectrum Analyse(CancellationToken cancellation)
    {
        var wavelengths = Array.RadiusWavelengths(FrequencyHz);
        Require.That(
            wavelengths <= Limits.MaxPatternRadiusWavelengths,
            "frequencyHz",
            Invariant(
                $"the radius is {wavelengths:0.#} wavelengths, and whole patterns are limited to {Limits.MaxPatternRadiusWavelengths}; "
            ) + "lower the frequency, or ask for single directions."
        );
        var spectrum = _hasModeStrengths
            ? FieldSpectrum.Of(Array, FrequencyHz, _driveReal, _driveImaginary, VectorBits, cancellation)
            : new SummedSpectrum(
                Array.ExtentBetaA(FrequencyHz),
                direction => Sum(direction) is var sum ? (sum.Field, sum.Cross) : default,
                _kept,
                cancellation
            );
        Require.That(spectrum.MeanPower > 0, "weights", "they are all zero, so there is no pattern.");
        return spectrum;
    }
}
