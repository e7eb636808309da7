namespace Beamformer.Host.Scpi;

/// <summary>Lists whose items a header's suffix picks, as in BEAM2.</summary>
internal static class Numbered
{
    public static T Pick<T>(this IReadOnlyList<T> items, int index) =>
        index < items.Count
            ? items[index]
            : throw new ScpiException(
                ScpiError.HeaderSuffixOutOfRange,
                $"there are {Replies.Of(items.Count)}; give number {Replies.Of(items.Count + 1)} a direction to add it."
            );

    /// <summary>With <paramref name="fresh"/>, the number after the last adds an item.</summary>
    public static T[] Changing<T>(this IReadOnlyList<T> items, int index, Func<T, T> change, T? fresh = null)
        where T : class
    {
        var changed = change(index == items.Count && fresh is not null ? fresh : items.Pick(index));
        return [.. items.Take(index), changed, .. items.Skip(index + 1)];
    }

    public static T[] Without<T>(this IReadOnlyList<T> items, int index)
    {
        items.Pick(index);
        return [.. items.Take(index), .. items.Skip(index + 1)];
    }
}
