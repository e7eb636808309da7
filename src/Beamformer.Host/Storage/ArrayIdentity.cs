using System.Security.Cryptography;
using System.Text;
using Beamformer.Hardware.Settings;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>Ties stored state to one array. Stored files depend on these recipes, so they can never change.</summary>
/// <param name="Folder">
/// The name of its state folder: from the configuration's <c>id</c>, or with none the <paramref name="Layout"/>.
/// </param>
/// <param name="Layout">From the elements' positions, which part on which select serves each, and whether the array is simulated.</param>
/// <param name="Wiring">From the parts and selects alone.</param>
/// <param name="Reality">
/// "simulated" or "real", with which every folder's name begins, so that a rehearsal never touches real state.
/// </param>
internal sealed record ArrayIdentity(string Folder, string Layout, string Wiring, string Reality)
{
    public static ArrayIdentity Of(ArraySetup setup, bool simulate)
    {
        var isSimulated = simulate || setup.Wiring.Links.All(link => link.Settings is SimulatedLinkSettings);
        var reality = isSimulated ? "simulated" : "real";
        var wiring = WiringText(setup);
        var layout = $"{reality}-{setup.Array.Count}-{Digest(PositionsText(setup) + wiring)}";

        // In lower case, since some file systems could not tell "North" from "north".
        var folder = setup.File.Id is { } id ? $"{reality}-id-{id.ToLowerInvariant()}" : layout;
        return new ArrayIdentity(folder, layout, Digest(wiring), reality);
    }

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];

    private static string PositionsText(ArraySetup setup)
    {
        var text = new StringBuilder();
        foreach (var position in setup.Array.PositionsM)
        {
            // The offset keeps round coordinates away from the ties, where the last bit of a sine could decide.
            var tenthsOfMm = new[] { position.X, position.Y, position.Z }.Select(metres => (long)Math.Floor((metres * 1e4) + 0.3183));
            text.AppendJoin(',', tenthsOfMm).Append(';');
        }

        return text.ToString();
    }

    private static string WiringText(ArraySetup setup)
    {
        var text = new StringBuilder();
        var layouts = setup.Wiring.Links.SelectMany(link => link.Banks).Select(bank => bank.Layout);
        foreach (var layout in layouts.OrderBy(layout => (layout.Elements[0], layout.Select)))
        {
            text.Append(layout.Select).Append(':');
            text.AppendJoin(',', layout.Parts.Select(part => part.Name)).Append(':');
            text.AppendJoin(',', layout.Elements).Append(';');
        }

        return text.ToString();
    }
}
