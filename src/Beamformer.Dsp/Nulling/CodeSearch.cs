using System.Collections.Immutable;
using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Nulling;

/// <summary>
/// Chooses codes together, so that their rounding errors cancel in the nulls. It keeps taking the one move to a neighbouring code that
/// helps most, and when none does, the best pair of moves.
/// </summary>
internal sealed class CodeSearch
{
    private const int MovesPerElement = 8;

    // An element that strayed further from its rounded codes would start to cost gain.
    private const int MaxStepsPerElement = 3;

    // −100 dB ends the search, and pairs, which cost a hundred times more, are tried only above −92 dB.
    private const double EnoughDepth = 1e-5;
    private const double PairDepth = 2.5e-5;
    private const int MaxPairSearches = 5;

    // These bound the work of a pair search, and the memory of the moves.
    private const double PairBudget = 2e7;
    private const int MaxMoveValues = 4_000_000;

    private readonly ImmutableArray<Channel> _channels;
    private readonly Quantizer _quantizer;
    private readonly NullSample[] _samples;
    private readonly ChannelCodes[] _codes;
    private readonly double _perPeak;
    private readonly bool _movesLoss;
    private readonly int[] _elements;
    private readonly int[] _stepsTaken;
    private readonly ChannelCodes[] _moveCodes;

    // The field in each condition relative to the peak, re and im in turn, and for each of those what every move would add to it.
    private readonly double[] _residual;
    private readonly float[][] _effects;
    private readonly float[] _effectPowers;
    private readonly float[] _changes;
    private readonly float[] _pairChanges;

    private CodeSearch(
        AntennaArray array,
        ImmutableArray<Channel> channels,
        Quantizer quantizer,
        NullSample[] samples,
        ChannelCodes[] codes,
        double peak,
        int[]? phaseOnlyElements,
        CancellationToken cancellation
    )
    {
        _movesLoss = phaseOnlyElements is null;
        (_channels, _quantizer, _samples, _codes, _perPeak) = (channels, quantizer, samples, codes, 1 / peak);
        var stride = 1 + (int)((long)array.Count * MovesPerElement * 2 * samples.Length / MaxMoveValues);
        _elements = [.. (phaseOnlyElements ?? array.LiveElements).Where(element => element % stride == 0)];
        var moves = MovesPerElement * _elements.Length;
        (_stepsTaken, _moveCodes, _effectPowers, _changes, _pairChanges) = (
            new int[_elements.Length],
            new ChannelCodes[moves],
            new float[moves],
            new float[moves],
            new float[moves]
        );
        _effects = [.. Enumerable.Range(0, 2 * samples.Length).Select(_ => new float[moves])];
        _residual = new double[2 * samples.Length];
        for (var element = 0; element < codes.Length; element++)
        {
            cancellation.ThrowIfCancellationRequested();
            AddField(element, codes[element], 1, _residual);
        }

        for (var slot = 0; slot < _elements.Length; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            ListMoves(slot);
        }
    }

    private double Depth => TensorPrimitives.Norm<double>(_residual);

    /// <summary>
    /// Improves <paramref name="codes"/> in place. <paramref name="peak"/> is the beam's |Σ response·drive|. With
    /// <paramref name="phaseOnlyElements"/>, only those move, and only in phase.
    /// </summary>
    public static void Improve(
        AntennaArray array,
        ImmutableArray<Channel> channels,
        Quantizer quantizer,
        NullSample[] samples,
        ChannelCodes[] codes,
        double peak,
        int[]? phaseOnlyElements,
        CancellationToken cancellation
    )
    {
        var search = new CodeSearch(array, channels, quantizer, samples, codes, peak, phaseOnlyElements, cancellation);
        for (var pairSearches = 0; search.Depth > EnoughDepth && search._elements.Length > 0; )
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                !search.TakeBestMove()
                && !(search.Depth > PairDepth && pairSearches++ < MaxPairSearches && search.TakeBestPair(cancellation))
            )
            {
                break;
            }
        }
    }

    private bool TakeBestMove()
    {
        // |r + d|² − |r|² = |d|² + 2·r·d
        _effectPowers.CopyTo(_changes, 0);
        for (var part = 0; part < _residual.Length; part++)
        {
            TensorPrimitives.MultiplyAdd(_effects[part], (float)(2 * _residual[part]), _changes, _changes);
        }

        var best = TensorPrimitives.IndexOfMin(_changes);
        return IsGain(_changes[best]) && Take(best);
    }

    private bool TakeBestPair(CancellationToken cancellation)
    {
        var (least, first, second) = (0f, 0, 0);
        var stride = 1 + (int)(0.5 * _changes.Length * _changes.Length * _residual.Length / PairBudget);
        for (var move = 0; move < _changes.Length - MovesPerElement; move += stride)
        {
            cancellation.ThrowIfCancellationRequested();
            var start = ((move / MovesPerElement) + 1) * MovesPerElement;
            var changes = _pairChanges.AsSpan(start);
            for (var part = 0; part < _effects.Length; part++)
            {
                TensorPrimitives.MultiplyAdd(
                    _effects[part].AsSpan(start),
                    2 * _effects[part][move],
                    part == 0 ? _changes.AsSpan(start) : changes,
                    changes
                );
            }

            if (_changes[move] + TensorPrimitives.MinNumber<float>(changes) is var change && change < least)
            {
                (least, first, second) = (change, move, start + TensorPrimitives.IndexOfMin(changes));
            }
        }

        return IsGain(least) && Take(first) && Take(second);
    }

    private bool IsGain(float change) => change < -1e-3 * Depth * Depth;

    private bool Take(int move)
    {
        var slot = move / MovesPerElement;
        AddField(_elements[slot], _codes[_elements[slot]], -1, _residual);
        AddField(_elements[slot], _codes[_elements[slot]] = _moveCodes[move], 1, _residual);
        _stepsTaken[slot]++;
        ListMoves(slot);
        return true;
    }

    private void ListMoves(int slot)
    {
        var element = _elements[slot];
        var present = _residual.Length <= 128 ? stackalloc double[_residual.Length] : new double[_residual.Length];
        var effect = _residual.Length <= 128 ? stackalloc double[_residual.Length] : new double[_residual.Length];
        AddField(element, _codes[element], -1, present);
        for (var index = 0; index < MovesPerElement; index++)
        {
            // The eight neighbours in a 3 × 3 square of phase and loss. An element that has moved enough stays where it is.
            var (phaseStep, lossStep) = Math.DivRem(index < 4 ? index : index + 1, 3);
            var move = (slot * MovesPerElement) + index;
            _moveCodes[move] =
                _stepsTaken[slot] < MaxStepsPerElement
                    ? _quantizer.Neighbour(element, _codes[element], phaseStep - 1, _movesLoss ? lossStep - 1 : 0)
                    : _codes[element];
            present.CopyTo(effect);
            AddField(element, _moveCodes[move], 1, effect);
            var power = 0.0;
            for (var part = 0; part < effect.Length; part++)
            {
                (_effects[part][move], power) = ((float)effect[part], power + (effect[part] * effect[part]));
            }

            _effectPowers[move] = (float)power;
        }
    }

    private void AddField(int element, ChannelCodes codes, int sign, Span<double> sums)
    {
        var (frequencyHz, drive) = (0.0, Complex.Zero);
        for (var index = 0; index < _samples.Length; index++)
        {
            var sample = _samples[index];
            if (sample.FrequencyHz != frequencyHz)
            {
                (frequencyHz, drive) = (sample.FrequencyHz, sign * _perPeak * _channels[element].Response(codes, sample.FrequencyHz));
            }

            var field = sample.Response[element] * drive;
            sums[2 * index] += field.Real;
            sums[(2 * index) + 1] += field.Imaginary;
        }
    }
}
