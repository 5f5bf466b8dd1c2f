"""Where others can reach this server. The network cards are read, and no host is asked."""

import re
from ipaddress import ip_address

import ifaddr

EVERYWHERE = ("0.0.0.0", "::", "")
# Containers, virtual machines and tunnels have addresses that the room's Wi-Fi cannot reach.
_VIRTUAL = re.compile(
    r"^(docker|br-|bridge|veth|virbr|vmnet|vbox|u?tun|tap|wg|zt)|virtual|vmware|vpn|tailscale",
    re.IGNORECASE,
)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def reachable_hosts(listening: str) -> list[str]:
    """The addresses of a server that listens on `listening`, the likeliest first."""
    if listening not in EVERYWHERE:
        return [] if is_loopback(listening) else [listening]
    found = [
        (bool(_VIRTUAL.search(card.nice_name)), address.ip)
        for card in ifaddr.get_adapters()
        for address in card.ips
        if isinstance(address.ip, str)  # IPv4, which people can type
        and not (is_loopback(address.ip) or ip_address(address.ip).is_link_local)
    ]
    return list(dict.fromkeys(host for _, host in sorted(found, key=lambda each: each[0])))
