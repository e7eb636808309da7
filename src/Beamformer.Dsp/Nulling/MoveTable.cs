using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Nulling;

/// <summary>
/// What every move to a neighbouring code does at one frequency. Moves are numbered by kind and then by element, so that a vector scores
/// several elements at once.
/// </summary>
internal sealed class MoveTable(int elements)
{
    public const int Kinds = 8;

    private readonly int _stride = Lanes.Padded(elements);

    /// <summary>Each element's present drive.</summary>
    public Complex[] Drives { get; } = new Complex[elements];

    /// <summary>By element, how the nulls' power changes with its drive.</summary>
    public SplitVector Gradient { get; } = new(elements);

    /// <summary>By move, what it adds to its element's drive, relative to the peak.</summary>
    public SplitVector Steps { get; } = new(Kinds * Lanes.Padded(elements));

    public void ClearGradient()
    {
        Array.Clear(Gradient.Real);
        Array.Clear(Gradient.Imaginary);
    }

    public void AddToGradient(Complex scale, SplitVector response)
    {
        var scaleRe = (float)scale.Real;
        var scaleIm = (float)scale.Imaginary;
        for (var element = 0; element < _stride; element += Vector<float>.Count)
        {
            var re = new Vector<float>(response.Real, element);
            var im = new Vector<float>(response.Imaginary, element);
            (new Vector<float>(Gradient.Real, element) + (scaleRe * re) - (scaleIm * im)).CopyTo(Gradient.Real, element);
            (new Vector<float>(Gradient.Imaginary, element) + (scaleRe * im) + (scaleIm * re)).CopyTo(Gradient.Imaginary, element);
        }
    }

    /// <summary>Writes before + Re(scale·gradient·step) for the moves of the elements from one on, and gives the least of those.</summary>
    public float Score(Complex scale, int firstElement, float[] before, float[] scores)
    {
        var scaleRe = (float)scale.Real;
        var scaleIm = (float)scale.Imaginary;
        var stepsRe = Steps.Real;
        var stepsIm = Steps.Imaginary;
        var least = new Vector<float>(float.PositiveInfinity);
        for (var element = firstElement / Vector<float>.Count * Vector<float>.Count; element < _stride; element += Vector<float>.Count)
        {
            var re = new Vector<float>(Gradient.Real, element);
            var im = new Vector<float>(Gradient.Imaginary, element);
            var slopeRe = (scaleRe * re) - (scaleIm * im);
            var slopeIm = (scaleRe * im) + (scaleIm * re);
            for (var move = element; move < scores.Length; move += _stride)
            {
                var change = (slopeRe * new Vector<float>(stepsRe, move)) - (slopeIm * new Vector<float>(stepsIm, move));
                var score = new Vector<float>(before, move) + change;
                score.CopyTo(scores, move);
                least = Vector.MinNative(least, score);
            }
        }

        var smallest = least[0];
        for (var lane = 1; lane < Vector<float>.Count; lane++)
        {
            smallest = float.MinNative(smallest, least[lane]);
        }

        return smallest;
    }
}
