using System.Collections.Immutable;
using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Commands;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Steering;

/// <summary>
/// Computes an ideal sphere's weights, within 1e-4 of the largest. What depends on the shape or the frequency is redone only when that
/// changes. It works in floats, and in doubles where floats would fall short. With no channels, it undoes no calibration.
/// </summary>
internal sealed class WeightEngine(AntennaArray array, ImmutableArray<Channel>? channels, int vectorBits)
{
    // A cosine's rounding error grows as the square of the degree, and would pass 1e-4 at about 45.
    private const int HighestFloatDegree = 32;

    // Weights this far under their terms have lost too many of a float's digits to cancellation, and at the second ratio a double's.
    private const double FloatCancellation = 0.02;
    private const double DoubleCancellation = 1e-11;
    private const double LeastBound = 1e-200;

    private readonly WeightBuffer<float> _floats = WeightBuffer<float>.Create(array, vectorBits);
    private readonly ModeCompensation _modes = new(array, Limits.MaxDegree);
    private readonly List<BeamTerm> _terms = [];
    private readonly int[] _live = [.. array.LiveElements];
    private readonly int[] _calibrated = [.. array.LiveElements.Where(element => channels?[element].Calibration is not null)];
    private WeightBuffer<double>? _doubles;
    private double[]? _response;
    private int _termCount;
    private int _maxDegree;
    private Compensation _compensation;
    private double _tunedHz = double.NaN;

    // Outlasts a cancelled load, so that the next one still reports the change.
    private bool _hasChanged;

    /// <summary>The weights over their channels' calibrations, in units of <see cref="Unit"/>, with zeros up to a whole vector.</summary>
    public ReadOnlySpan<float> Real => _floats.Real;

    public ReadOnlySpan<float> Imaginary => _floats.Imaginary;

    public ReadOnlySpan<double> PreciseReal => _doubles!.Real;

    public ReadOnlySpan<double> PreciseImaginary => _doubles!.Imaginary;

    /// <summary>Keeps the floats near 1, whatever the scale of the coefficients.</summary>
    public double Unit { get; private set; }

    /// <summary>Takes a valid command whose pencils have their orders, and returns whether it differs from the one before.</summary>
    public bool Load(BeamCommand command, CancellationToken cancellation)
    {
        _hasChanged |= command.Beams.Count != _termCount || command.Compensation != _compensation;
        (_termCount, _compensation, _maxDegree) = (command.Beams.Count, command.Compensation, 0);
        for (var index = 0; index < _termCount; index++)
        {
            if (index == _terms.Count)
            {
                _terms.Add(new BeamTerm());
            }

            if (!ReferenceEquals(_terms[index].Beam, command.Beams[index]))
            {
                cancellation.ThrowIfCancellationRequested();
                _terms[index].Load(command.Beams[index]);
                _hasChanged = true;
            }

            _maxDegree = Math.Max(_maxDegree, _terms[index].MaxDegree);
        }

        if (!_hasChanged)
        {
            return false;
        }

        _tunedHz = double.NaN;
        _hasChanged = false;
        return true;
    }

    /// <summary>Returns the largest |w_i|, or 0 if they all vanish. <paramref name="aims"/> has one for each beam.</summary>
    public double Compute(double frequencyHz, ReadOnlySpan<Aim> aims, CancellationToken cancellation)
    {
        if (!IsTunedTo(frequencyHz, cancellation))
        {
            return 0;
        }

        if (_maxDegree <= HighestFloatDegree && Sum(_floats, aims, cancellation) is >= FloatCancellation and var floatPeak)
        {
            return floatPeak * Unit;
        }

        var peak = ComputeInDoubles(frequencyHz, aims, cancellation);
        TensorPrimitives.ConvertTruncating<double, float>(_doubles!.Real, _floats.Real);
        TensorPrimitives.ConvertTruncating<double, float>(_doubles.Imaginary, _floats.Imaginary);
        return peak;
    }

    /// <summary>The same, into <see cref="PreciseReal"/> and <see cref="PreciseImaginary"/>.</summary>
    public double ComputeInDoubles(double frequencyHz, ReadOnlySpan<Aim> aims, CancellationToken cancellation)
    {
        if (!IsTunedTo(frequencyHz, cancellation))
        {
            return 0;
        }

        _doubles ??= WeightBuffer<double>.Create(array, vectorBits);
        if (_calibrated.Length > 0)
        {
            TensorPrimitives.ConvertTruncating<float, double>(_floats.CorrectionReal, _doubles.CorrectionReal);
            TensorPrimitives.ConvertTruncating<float, double>(_floats.CorrectionImaginary, _doubles.CorrectionImaginary);
        }

        var peak = Sum(_doubles, aims, cancellation);
        return peak < DoubleCancellation ? 0 : peak * Unit;
    }

    /// <summary>Tunes it if need be. False if there is nothing to radiate there.</summary>
    private bool IsTunedTo(double frequencyHz, CancellationToken cancellation)
    {
        if (frequencyHz != _tunedHz)
        {
            Tune(frequencyHz, cancellation);
        }

        return Unit >= LeastBound;
    }

    private void Tune(double frequencyHz, CancellationToken cancellation)
    {
        // Until every term is tuned, they suit no frequency.
        _tunedHz = double.NaN;
        _modes.Tune(_compensation, frequencyHz, _maxDegree);
        Unit = 0;
        foreach (var element in _calibrated)
        {
            var correction = Complex.Reciprocal(channels!.Value[element].GainAt(frequencyHz));
            (_floats.CorrectionReal[element], _floats.CorrectionImaginary[element]) = ((float)correction.Real, (float)correction.Imaginary);
        }

        for (var index = 0; index < _termCount; index++)
        {
            Unit += _terms[index].Bound(_modes.Gains);
        }

        for (var index = 0; index < _termCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            _terms[index].Tune(_modes.Gains, Unit);
        }

        _tunedHz = frequencyHz;
    }

    private double Sum<T>(WeightBuffer<T> weights, ReadOnlySpan<Aim> aims, CancellationToken cancellation)
        where T : struct, IFloatingPointIeee754<T>
    {
        Array.Clear(weights.Real);
        Array.Clear(weights.Imaginary);
        for (var index = 0; index < _termCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var term = _terms[index];
            var aim = aims[index];
            switch (term.Beam.Kind)
            {
                case BeamKind.Pencil:
                    weights.AddPencil(aim.ToDirection(array.Mounting).Unit, term.Packed<T>());
                    break;
                case BeamKind.MaxGain:
                    break;
                default:
                    weights.AddSeries(
                        aim.ToRotation(array.Mounting, term.Beam.RollDeg ?? 0),
                        term.ColumnLengths,
                        term.Packed<T>(),
                        cancellation
                    );
                    break;
            }
        }

        // A matched beam is no sampled pattern, so it comes after the areas.
        weights.WeighByArea();
        for (var index = 0; index < _termCount; index++)
        {
            if (_terms[index] is { Beam.Kind: BeamKind.MaxGain } term)
            {
                cancellation.ThrowIfCancellationRequested();
                AddMaxGain(weights, aims[index].ToDirection(array.Mounting), term.Amplitude / Unit);
            }
        }

        return weights.CorrectAndFindPeak();
    }

    private void AddMaxGain<T>(WeightBuffer<T> weights, Direction axis, Complex amplitude)
        where T : struct, IFloatingPointIeee754<T>
    {
        var count = array.Count;
        _response ??= new double[3 * count];
        Span<double> real = _response.AsSpan(0, count),
            imaginary = _response.AsSpan(count, count),
            magnitudes = _response.AsSpan(2 * count);
        array.ModelResponse(axis, _tunedHz, real, imaginary, magnitudes);
        var power = 0.0;
        foreach (var element in _live)
        {
            power += magnitudes[element] * magnitudes[element];
        }

        CommandValidation.RequireResponse(power);
        var scale = count / power * amplitude;
        for (var element = 0; element < count; element++)
        {
            var weight = scale * new Complex(real[element], -imaginary[element]);
            weights.Real[element] += T.CreateTruncating(weight.Real);
            weights.Imaginary[element] += T.CreateTruncating(weight.Imaginary);
        }
    }
}
