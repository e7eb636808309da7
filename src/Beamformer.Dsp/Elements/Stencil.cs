using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Elements;

/// <summary>Where a direction lies in a <see cref="PatternInterpolator"/>'s grid: the 6 × 6 points about it, and their weights.</summary>
internal struct Stencil
{
    public const int Outside = -1;

    public Weights Down;
    public Weights Across;

    /// <summary>The cell of the first point, or <see cref="Outside"/> beyond the last row.</summary>
    public int FirstCell;

    /// <summary>The direction's distance from the fourth row and the fourth column, in steps.</summary>
    public float RowOffset;
    public float ColumnOffset;

    /// <summary>Six, in room for one vector.</summary>
    [InlineArray(8)]
    public struct Weights
    {
        private float _first;
    }
}
