using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Nulling;

/// <summary>
/// Chooses codes together, so that their rounding errors cancel in the nulls. It keeps taking the one move to a neighbouring code that
/// helps most, and when none does, the best pair of moves.
/// </summary>
internal sealed class CodeSearch(BeamSolver solver)
{
    private const int MovesPerElement = 8;

    // An element that strayed further from its rounded codes would start to cost gain.
    private const int MaxStepsPerElement = 3;

    // −100 dB ends the search, and pairs, which cost a hundred times more, are tried only above −92 dB.
    private const double EnoughDepth = 1e-5;
    private const double PairDepth = 2.5e-5;
    private const int MaxPairSearches = 5;

    // Bounds the work of a pair search.
    private const double PairBudget = 2e7;

    // 15 dB under what the calibration's errors leave, the codes add 0.14 dB to the true depth.
    private const double ShareOfFloor = 0.178;

    private readonly int _count = solver.Array.Count;
    private readonly double[] _errorPowers = [.. solver.Channels.Select(channel => Math.Pow(channel.Calibration?.Uncertainty ?? 0, 2))];
    private readonly int[] _stepsTaken = new int[solver.Array.Count];
    private readonly ChannelCodes[] _moveCodes = new ChannelCodes[MovesPerElement * solver.Array.Count];
    private readonly float[] _effectPowers = new float[MovesPerElement * solver.Array.Count];
    private readonly float[] _changes = new float[MovesPerElement * solver.Array.Count];
    private readonly float[] _pairChanges = new float[MovesPerElement * solver.Array.Count];
    private readonly List<Tone> _tones = [];
    private NullPlan _plan = null!;
    private bool[] _isMovable = [];
    private ChannelCodes[] _codes = [];
    private Draft _draft = null!;
    private double _perPeak;

    // The field in each condition, relative to the peak.
    private Complex[] _residual = [];

    private double Depth => Math.Sqrt(ComplexVectors.Power(_residual.AsSpan(0, _plan.Samples.Length)));

    private Span<Tone> Tones => CollectionsMarshal.AsSpan(_tones)[.._plan.FrequenciesHz.Length];

    /// <summary>Improves <paramref name="codes"/> in place. <paramref name="peak"/> is the beam's |Σ response·drive|.</summary>
    public void Improve(Draft draft, NullConditions conditions, ChannelCodes[] codes, double peak)
    {
        _draft = draft;
        _plan = conditions.Plan;
        _isMovable = conditions.IsMovable;
        _codes = codes;
        _perPeak = 1 / peak;
        FindResidual();
        var enough = Math.Max(EnoughDepth, ShareOfFloor * Floor());
        if (!(Depth > enough))
        {
            return;
        }

        Array.Clear(_stepsTaken);
        for (var element = 0; element < _count; element++)
        {
            ListMoves(element);
        }

        for (var pairSearches = 0; Depth > enough; )
        {
            draft.Cancellation.ThrowIfCancellationRequested();
            if (!TakeBestMove() && !(Depth > PairDepth && pairSearches++ < MaxPairSearches && TakeBestPair()))
            {
                break;
            }
        }
    }

    private void FindResidual()
    {
        while (_tones.Count < _plan.FrequenciesHz.Length)
        {
            _tones.Add(new Tone(_count));
        }

        if (_residual.Length < _plan.Samples.Length)
        {
            _residual = new Complex[_plan.Samples.Length];
        }

        for (var index = 0; index < Tones.Length; index++)
        {
            var tone = _tones[index];
            tone.Quantizer = solver.QuantizerAt(_plan.FrequenciesHz[index], _draft.Cancellation);
            tone.Powers = _plan.Powers[index];
            tone.Quantizer.FillDrives(_codes.AsSpan(0, _count), tone.Drives);
        }

        for (var index = 0; index < _plan.Samples.Length; index++)
        {
            _residual[index] = _perPeak * _plan.Samples[index].Response.Apply(ToneOf(index).Drives);
        }
    }

    /// <summary>The <see cref="Depth"/> that the channels' stated uncertainties alone would leave.</summary>
    private double Floor()
    {
        var power = 0.0;
        foreach (var tone in Tones)
        {
            for (var element = 0; element < _count; element++)
            {
                power += _errorPowers[element] * tone.Powers[element] * tone.Drives[element].Power();
            }
        }

        return _perPeak * Math.Sqrt(power);
    }

    private bool TakeBestMove()
    {
        // |r + d|² − |r|² = |d|² + 2·Re(conj(r)·d)
        ClearGradients();
        for (var index = 0; index < _plan.Samples.Length; index++)
        {
            ComplexVectors.AddScaled(ToneOf(index).Gradient, 2 * Complex.Conjugate(_residual[index]), _plan.Samples[index].Response);
        }

        _effectPowers.CopyTo(_changes, 0);
        foreach (var tone in Tones)
        {
            tone.AddSlopes(1, 0, _changes);
        }

        var least = TensorPrimitives.MinNumber<float>(_changes);
        return IsGain(least) && Take(_changes.AsSpan().IndexOf(least));
    }

    private bool TakeBestPair()
    {
        var (least, first, second) = (0f, 0, 0);
        var stride = 1 + (int)((double)_changes.Length * _changes.Length * _plan.Samples.Length / PairBudget);
        var overlapped = -1;
        for (var move = 0; move < _changes.Length - MovesPerElement; move += stride)
        {
            _draft.Cancellation.ThrowIfCancellationRequested();
            var element = move / MovesPerElement;
            if (_effectPowers[move] == 0)
            {
                continue;
            }

            if (element != overlapped)
            {
                FindOverlaps(element);
                overlapped = element;
            }

            var start = (element + 1) * MovesPerElement;
            var changes = _pairChanges.AsSpan(start);
            _changes.AsSpan(start).CopyTo(changes);
            foreach (var tone in Tones)
            {
                tone.AddSlopes(new Complex(tone.StepsReal[move], -tone.StepsImaginary[move]), element + 1, _pairChanges);
            }

            var best = TensorPrimitives.MinNumber<float>(changes);
            if (_changes[move] + best < least)
            {
                (least, first, second) = (_changes[move] + best, move, start + changes.IndexOf(best));
            }
        }

        return IsGain(least) && Take(first) && Take(second);
    }

    /// <summary>Sets the gradients to what a unit drive of one element would add to them.</summary>
    private void FindOverlaps(int element)
    {
        ClearGradients();
        for (var index = 0; index < _plan.Samples.Length; index++)
        {
            var response = _plan.Samples[index].Response;
            ComplexVectors.AddScaled(ToneOf(index).Gradient, 2 * Complex.Conjugate(response[element]), response);
        }
    }

    private void ClearGradients()
    {
        foreach (var tone in Tones)
        {
            Array.Clear(tone.Gradient);
        }
    }

    private Tone ToneOf(int sample) => _tones[_plan.FrequencyIndices[sample]];

    private bool IsGain(float change) => change < -1e-3 * Depth * Depth;

    private bool Take(int move)
    {
        var element = move / MovesPerElement;
        _codes[element] = _moveCodes[move];
        for (var index = 0; index < _plan.Samples.Length; index++)
        {
            var tone = ToneOf(index);
            _residual[index] += _plan.Samples[index].Response[element] * new Complex(tone.StepsReal[move], tone.StepsImaginary[move]);
        }

        foreach (var tone in Tones)
        {
            tone.Drives[element] = tone.Quantizer.DriveOf(element, _codes[element]);
        }

        _stepsTaken[element]++;
        ListMoves(element);
        return true;
    }

    /// <summary>The eight neighbours in a 3 × 3 square of phase and loss. An element that has moved enough stays where it is.</summary>
    private void ListMoves(int element)
    {
        var reach = _isMovable[element] && _stepsTaken[element] < MaxStepsPerElement ? 1 : 0;
        var lossReach = _draft.IsPhaseOnly ? 0 : reach;
        var at = _codes[element];
        var below = reach == 0 ? at : _draft.Quantizer.Neighbour(element, at, -1, -lossReach);
        var above = reach == 0 ? at : _draft.Quantizer.Neighbour(element, at, 1, lossReach);
        var first = element * MovesPerElement;
        var moves = _moveCodes.AsSpan(first, MovesPerElement);
        moves[0] = below;
        moves[1] = at with { PhaseCode = below.PhaseCode };
        moves[2] = above with { PhaseCode = below.PhaseCode };
        moves[3] = below with { PhaseCode = at.PhaseCode };
        moves[4] = above with { PhaseCode = at.PhaseCode };
        moves[5] = below with { PhaseCode = above.PhaseCode };
        moves[6] = at with { PhaseCode = above.PhaseCode };
        moves[7] = above;
        _effectPowers.AsSpan(first, MovesPerElement).Clear();
        foreach (var tone in Tones)
        {
            for (var index = 0; index < MovesPerElement; index++)
            {
                var step = _perPeak * (tone.Quantizer.DriveOf(element, moves[index]) - tone.Drives[element]);
                tone.StepsReal[first + index] = (float)step.Real;
                tone.StepsImaginary[first + index] = (float)step.Imaginary;
                _effectPowers[first + index] += (float)(tone.Powers[element] * step.Power());
            }
        }
    }

    /// <summary>The search's state at one of the nulls' frequencies.</summary>
    private sealed class Tone(int elements)
    {
        public Quantizer Quantizer { get; set; } = null!;

        public double[] Powers { get; set; } = [];

        public Complex[] Drives { get; } = new Complex[elements];

        public Complex[] Gradient { get; } = new Complex[elements];

        /// <summary>What each move adds to its element's drive, relative to the peak.</summary>
        public float[] StepsReal { get; } = new float[MovesPerElement * elements];

        public float[] StepsImaginary { get; } = new float[MovesPerElement * elements];

        /// <summary>Adds Re(scale·gradient·step) for each move. An element's moves fill two 128-bit vectors.</summary>
        public void AddSlopes(Complex scale, int firstElement, Span<float> changes)
        {
            var sums = MemoryMarshal.Cast<float, Vector128<float>>(changes);
            var reals = MemoryMarshal.Cast<float, Vector128<float>>(StepsReal.AsSpan());
            var imaginaries = MemoryMarshal.Cast<float, Vector128<float>>(StepsImaginary.AsSpan());
            for (var element = firstElement; element < elements; element++)
            {
                var slope = scale * Gradient[element];
                var real = Vector128.Create((float)slope.Real);
                var imaginary = Vector128.Create((float)slope.Imaginary);
                var low = 2 * element;
                sums[low] += (real * reals[low]) - (imaginary * imaginaries[low]);
                sums[low + 1] += (real * reals[low + 1]) - (imaginary * imaginaries[low + 1]);
            }
        }
    }
}
