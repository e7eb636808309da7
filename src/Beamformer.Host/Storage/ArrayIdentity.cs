using System.Security.Cryptography;
using System.Text;
using Beamformer.Hardware.Settings;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>
/// Ties stored state to one array: its elements' positions, which part on which select serves each, and whether it is simulated.
/// A new name, band, port or clock keeps the identity. Stored files depend on this recipe, so it can never change.
/// </summary>
internal sealed record ArrayIdentity(string Id)
{
    public static ArrayIdentity Of(ArraySetup setup, bool simulate)
    {
        var text = new StringBuilder();
        foreach (var position in setup.Array.PositionsM)
        {
            // The offset keeps round coordinates away from the ties, where the last bit of a sine could decide.
            text.AppendJoin(',', new[] { position.X, position.Y, position.Z }.Select(metres => (long)Math.Floor((metres * 1e4) + 0.3183)))
                .Append(';');
        }

        foreach (
            var layout in setup
                .Wiring.Links.SelectMany(link => link.Banks)
                .Select(bank => bank.Layout)
                .OrderBy(layout => (layout.Elements[0], layout.Select))
        )
        {
            text.Append(layout.Select)
                .Append(':')
                .AppendJoin(',', layout.Parts.Select(part => part.Name))
                .Append(':')
                .AppendJoin(',', layout.Elements)
                .Append(';');
        }

        var isSimulated = simulate || setup.Wiring.Links.All(link => link.Settings is SimulatedLinkSettings);
        return new ArrayIdentity(
            $"{(isSimulated ? "simulated" : "real")}-{setup.Array.Count}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())))[..12]}"
        );
    }
}
