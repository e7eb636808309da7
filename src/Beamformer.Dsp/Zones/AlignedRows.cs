using System.Runtime.CompilerServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>Rows of numbers that are padded with zeros to whole vectors, and start on cache lines.</summary>
internal sealed class AlignedRows<T>
    where T : unmanaged
{
    private readonly T[] _storage;
    private readonly int _first;

    public AlignedRows(int count, int length)
    {
        Count = count;
        Length = Lanes.Padded(length);
        _storage = GC.AllocateArray<T>(checked((count * Length) + (Lanes.LineBytes / Unsafe.SizeOf<T>())), pinned: true);
        _first = Lanes.ToLineStart<T>(_storage);
    }

    public int Count { get; }

    /// <summary>Of a row, with its padding.</summary>
    public int Length { get; }

    public long SizeBytes => (long)Unsafe.SizeOf<T>() * _storage.Length;

    public Span<T> this[int row] => _storage.AsSpan(_first + (row * Length), Length);

    /// <summary>Several rows, one after another.</summary>
    public Span<T> Range(int first, int count) => _storage.AsSpan(_first + (first * Length), count * Length);
}
